// The sieve's kernel in plain arithmetic.
import { dot } from '../../core/index/linear/vectors.ts';

const parity = (bits: number): number => (bits === 0 ? 0 : (bits & 1) ^ parity(bits >> 1));

/** By the Hadamard matrix itself, for vectors of up to 128 dimensions. */
export function plainTurner(centre: Float32Array) {
  let random = 1;
  const signs = Array.from(centre, () => {
    random = (Math.imul(random, 1664525) + 1013904223) | 0;
    return random < 0 ? -1 : 1;
  });
  const axes = Array.from({ length: 128 }, (_, axis) =>
    centre.map((_, at) => (signs[at] * (1 - 2 * parity(axis & at))) / Math.sqrt(128)),
  );
  return (vector: Float32Array) => {
    const centred = vector.map((value, at) => value - centre[at]);
    return Float32Array.from(axes, (axis) => dot(axis, centred));
  };
}

/** For each point, in how many of the query's strongest dimensions it has the query's sign. All are turned. */
export function plainVotes(query: Float32Array, points: Float32Array[], voters: number): number[] {
  const order = [...query.keys()].sort((a, b) => query[a] - query[b]);
  const [negative, positive] = [order.slice(0, voters / 2), order.slice(-voters / 2)];
  return points.map(
    (point) => negative.filter((at) => point[at] <= 0).length + positive.filter((at) => point[at] > 0).length,
  );
}

/** The squared distance, as a point's two-bit levels estimate it. */
export function plainEstimate(query: Float32Array, point: Float32Array): number {
  const squares = dot(point, point);
  const deviation = Math.sqrt(squares / point.length);
  const levels = point.map((value) => (value > 0 ? 1 : -1) * (Math.abs(value) > deviation ? 1.5 : 0.5));
  return dot(query, query) + squares - (2 * squares * dot(query, levels)) / dot(point, levels);
}

// The two terms of the catalyzer's loss (sections 3.1 and 3.2), each with its gradient. A batch of n triplets is a
// matrix of 3n rows: the anchors, then their positives, then their negatives.
import { type Matrix, matrix, row } from '../linear/matrix.ts';
import { dot } from '../linear/vectors.ts';

/** Keeps the logarithm and the gradients finite where two points coincide. */
const LEAST_DISTANCE = 1e-3;

export interface Objective {
  /** The weight of the KoLeo regulariser. */
  lambda: number;
  margin: number;
  /** For end-to-end training: replaces unit vectors by their lattice points, at unit length, in place. */
  quantise?: (vectors: Matrix) => void;
}

function distance({ columns, data }: Matrix, a: number, b: number): number {
  let sum = LEAST_DISTANCE * LEAST_DISTANCE;
  for (let at = a * columns, other = b * columns, end = at + columns; at < end; at++, other++) {
    const difference = data[at] - data[other];
    sum += difference * difference;
  }
  return Math.sqrt(sum);
}

/** Adds `weight` × the gradient of the distance between two rows. */
function addDistanceGradient(points: Matrix, a: number, b: number, weight: number, gradient: Matrix): void {
  const { columns, data } = points;
  const scale = weight / distance(points, a, b);
  for (let at = a * columns, other = b * columns, end = at + columns; at < end; at++, other++) {
    gradient.data[at] += scale * (data[at] - data[other]);
    gradient.data[other] -= scale * (data[at] - data[other]);
  }
}

/** Equation 3, averaged: how much farther the positive is than the negative. Adds its gradient to `gradient`. */
export function tripletLoss(points: Matrix, margin: number, gradient: Matrix): number {
  const count = points.rows / 3;
  let loss = 0;
  for (let anchor = 0; anchor < count; anchor++) {
    const excess = distance(points, anchor, count + anchor) - distance(points, anchor, 2 * count + anchor) + margin;
    if (excess <= 0) continue;
    loss += excess / count;
    addDistanceGradient(points, anchor, count + anchor, 1 / count, gradient);
    addDistanceGradient(points, anchor, 2 * count + anchor, -1 / count, gradient);
  }
  return loss;
}

/**
 * Equation 2 over the first `count` rows, times `weight`: minus the mean log distance to the nearest other row.
 * `remoteness` may be anything that grows with the distance between two rows.
 */
export function koLeoLoss(
  points: Matrix,
  count: number,
  weight: number,
  gradient: Matrix,
  remoteness = (a: number, b: number): number => distance(points, a, b),
): number {
  const nearest = new Int32Array(count);
  const least = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      const between = remoteness(a, b);
      if (between < least[a]) [least[a], nearest[a]] = [between, b];
      if (between < least[b]) [least[b], nearest[b]] = [between, a];
    }
  }
  let loss = 0;
  for (let a = 0; a < count; a++) {
    const gap = distance(points, a, nearest[a]);
    loss -= (weight * Math.log(gap)) / count;
    addDistanceGradient(points, a, nearest[a], -weight / count / gap, gradient);
  }
  return loss;
}

/** Equation 4 on the network's raw outputs, which it first scales to unit length. The gradient is by those outputs. */
export function catalyzerLoss(outputs: Matrix, { lambda, margin, quantise }: Objective): [number, Matrix] {
  const { rows, columns } = outputs;
  const count = rows / 3;
  const lengths = Array.from({ length: rows }, (_, at) => Math.sqrt(dot(row(outputs, at), row(outputs, at))) || 1);
  const unit = outputs.data.map((value, at) => value / lengths[Math.floor(at / columns)]);
  const points = matrix(rows, columns, unit.slice());
  // As in a search, the anchor stays exact. The gradient passes straight through the quantiser (section 4.2).
  quantise?.(matrix(2 * count, columns, points.data.subarray(count * columns)));

  const gradient = matrix(rows, columns);
  const loss = tripletLoss(points, margin, gradient) + koLeoLoss(points, count, lambda, gradient);
  for (let at = 0; at < rows; at++) {
    const slope = row(gradient, at);
    const direction = unit.subarray(at * columns, (at + 1) * columns);
    const along = dot(slope, direction);
    for (let axis = 0; axis < columns; axis++) slope[axis] = (slope[axis] - along * direction[axis]) / lengths[at];
  }
  return [loss, gradient];
}

import { expect, test } from 'vitest';
import { Random } from '../../../../core/base/random.ts';
import { encodeCatalyzer } from '../../../../core/index/catalyzer/graph.ts';
import { catalyzerLoss, koLeoLoss, tripletLoss } from '../../../../core/index/catalyzer/losses.ts';
import { Perceptron } from '../../../../core/index/catalyzer/network.ts';
import { LatticeCoder } from '../../../../core/index/lattice/coder.ts';
import { type Matrix, matrix, row } from '../../../../core/index/linear/matrix.ts';
import { dot } from '../../../../core/index/linear/vectors.ts';
import { normalMatrix } from '../../../support/curved-vectors.ts';

const SIZE = { inputs: 5, hidden: 8, outputs: 6, rows: 18 };
const OBJECTIVE = { lambda: 0.3, margin: 0.1 };

function randomNetwork(): Perceptron {
  const network = new Perceptron(SIZE);
  network.weights.set(normalMatrix(1, network.weights.length, 3).data);
  return network;
}

/** The network in double precision, from the flat weights: the kernel's twin. */
function plainForward(weights: ArrayLike<number>, input: Matrix): number[][] {
  let used = 0;
  const take = (count: number) => Array.from({ length: count }, () => weights[used++]);
  const product = (rows: number[][], units: number) => {
    const layer = take(rows[0].length * units);
    return rows.map((values) =>
      Array.from({ length: units }, (_, unit) => values.reduce((sum, x, at) => sum + x * layer[at * units + unit], 0)),
    );
  };
  let rows = Array.from({ length: input.rows }, (_, at) => [...row(input, at)]);
  for (let layer = 0; layer < 2; layer++) {
    const sums = product(rows, SIZE.hidden);
    const [gain, shift] = [take(SIZE.hidden), take(SIZE.hidden)];
    const average = (of: (values: number[]) => number) => sums.reduce((sum, each) => sum + of(each), 0) / sums.length;
    const mean = gain.map((_, unit) => average((values) => values[unit]));
    const deviation = gain.map((_, unit) => Math.sqrt(average((values) => (values[unit] - mean[unit]) ** 2) + 1e-5));
    rows = sums.map((values) =>
      values.map((x, at) => Math.max(0, ((x - mean[at]) / deviation[at]) * gain[at] + shift[at])),
    );
  }
  const outputs = product(rows, SIZE.outputs);
  const bias = take(SIZE.outputs);
  return outputs.map((values) => values.map((x, at) => x + bias[at]));
}

/** Equations 2 to 4 of the paper in double precision, with our floor under every distance. */
function plainLoss(outputs: number[][]): number {
  const unit = outputs.map((values) => values.map((x) => x / Math.hypot(...values)));
  const between = (a: number, b: number) => Math.hypot(1e-3, ...unit[a].map((x, at) => x - unit[b][at]));
  const count = unit.length / 3;
  const anchors = [...new Array(count).keys()];
  const terms = anchors.map((a) => {
    const rank = Math.max(0, between(a, count + a) - between(a, 2 * count + a) + OBJECTIVE.margin);
    return rank - OBJECTIVE.lambda * Math.log(Math.min(...anchors.filter((b) => b !== a).map((b) => between(a, b))));
  });
  return terms.reduce((sum, term) => sum + term) / count;
}

const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Math.max(...Array.from(a, (value, at) => Math.abs(value - b[at])));

test('outputs and loss are those of the plain formulas', async () => {
  const network = randomNetwork();
  const input = normalMatrix(SIZE.rows, SIZE.inputs, 1);
  const outputs = await network.forward(input);
  const plain = plainForward(network.weights, input);
  expect(largestGap(outputs.data, plain.flat())).toBeLessThan(1e-4);
  expect(catalyzerLoss(outputs, OBJECTIVE)[0]).toBeCloseTo(plainLoss(plain), 4);
});

test.each([1, 2, 3])('the gradient of every weight matches finite differences (batch %i)', async (seed) => {
  const network = randomNetwork();
  const input = normalMatrix(SIZE.rows, SIZE.inputs, seed);
  await network.backward(input, catalyzerLoss(await network.forward(input), OBJECTIVE)[1]);
  const weights = Array.from(network.weights);
  const lossWith = (at: number, step: number) => plainLoss(plainForward(weights.with(at, weights[at] + step), input));
  const numeric = weights.map((_, at) => (lossWith(at, 1e-6) - lossWith(at, -1e-6)) / 2e-6);
  expect(numeric.filter((slope) => Math.abs(slope) > 1e-3).length).toBeGreaterThan(weights.length / 2);
  expect(largestGap(network.gradients, numeric)).toBeLessThan(1e-4);
});

test('end to end, the anchor stays exact and the gradient passes straight through the quantiser', () => {
  const outputs = matrix(6, 2, Float32Array.of(2, 0, 0, 1, 0.6, 0.8, 0, 1, 0.8, 0.6, 0, -1));
  const seen: number[] = [];
  // Swaps the coordinates of the first positive and negative, so that a violated triplet is met.
  const swap = (vectors: Matrix) => {
    seen.push(vectors.rows);
    for (const at of [0, 2]) row(vectors, at).reverse();
  };
  expect(catalyzerLoss(outputs, { lambda: 0, margin: 0 })[0]).toBeGreaterThan(0.1);
  expect(catalyzerLoss(outputs, { lambda: 0, margin: 0, quantise: swap })[0]).toBe(0);
  expect(seen).toEqual([4]);

  // With a margin, the positive (0.6, 0.8) takes the gradient of its point (0.8, 0.6), less what would lengthen it.
  const [, gradient] = catalyzerLoss(outputs, { lambda: 0, margin: 1, quantise: swap });
  const atPoint = Float32Array.of(-0.2, 0.6).map((value) => value / Math.hypot(0.2, 0.6) / 2);
  const along = dot(atPoint, row(outputs, 2));
  expect(largestGap(row(gradient, 2), [atPoint[0] - 0.6 * along, atPoint[1] - 0.8 * along])).toBeLessThan(1e-5);
});

test('points that coincide give finite losses and gradients', () => {
  const points = matrix(6, 2, new Float32Array(12).fill(Math.SQRT1_2));
  const gradient = matrix(6, 2);
  expect(tripletLoss(points, 0.1, gradient) + koLeoLoss(points, 2, 1, gradient)).toBeLessThan(10);
  expect(gradient.data.every(Number.isFinite)).toBe(true);
});

test('steps are those of Adam', () => {
  const network = randomNetwork();
  const plain = Array.from(network.weights, (weight) => ({ weight, mean: 0, square: 0 }));
  for (let step = 1; step <= 5; step++) {
    network.gradients.set(normalMatrix(1, plain.length, step).data);
    network.descend(0.01, step);
    for (const [at, each] of plain.entries()) {
      each.mean = 0.9 * each.mean + 0.1 * network.gradients[at];
      each.square = 0.999 * each.square + 0.001 * network.gradients[at] ** 2;
      each.weight -= (0.01 * each.mean) / (1 - 0.9 ** step) / (Math.sqrt(each.square / (1 - 0.999 ** step)) + 1e-8);
    }
  }
  expect(
    largestGap(
      network.weights,
      plain.map(({ weight }) => weight),
    ),
  ).toBeLessThan(1e-5);
});

test('the ONNX file computes what the network does, at unit length', async () => {
  const network = new Perceptron(SIZE);
  network.initialise(new Random(1), false);
  const input = normalMatrix(SIZE.rows, SIZE.inputs, 1);
  const shape = { blocks: 2, dimensions: 3, radiusSquared: 14 };
  const catalyzer = { centre: new Float32Array(SIZE.inputs).fill(3), scale: 0.5, layers: await network.freeze(input) };
  const coder = await LatticeCoder.open(encodeCatalyzer(catalyzer, shape));
  const { data } = await coder.transform({ ...input, data: input.data.map((value) => 2 * value + 3) });
  const plain = plainForward(network.weights, input).flatMap((values) => values.map((x) => x / Math.hypot(...values)));
  expect(largestGap(data, plain)).toBeLessThan(1e-4);
  expect([coder.shape, coder.inputDimensions]).toEqual([shape, SIZE.inputs]);
});

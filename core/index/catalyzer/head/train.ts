// Trains a head: the catalyzer that turns a network's features into the copy descriptor.
import { Random } from '../../../base/random.ts';
import { type Matrix, matrix, pickRows } from '../../linear/matrix.ts';
import { randomRotation } from '../../linear/rotation.ts';
import { Perceptron } from '../network.ts';
import type { TrainingControl } from '../train.ts';
import { type Contrast, contrastLoss } from './contrast.ts';
import type { Head, Span } from './graph.ts';
import type { Families } from './reduction.ts';

export interface HeadRecipe extends Contrast {
  /** Each is trained to be a descriptor by itself. One that starts where an earlier one does extends it. */
  spans: readonly Span[];
  /** Units in each hidden layer, a multiple of four. With none the head is linear. */
  hidden: number;
  epochs: number;
  /** Photos in a step, each with all its edits. */
  batch: number;
  /** Adam's, at the first step; it falls to zero along a cosine. */
  learningRate: number;
  /** The deviation of the noise on every input, which keeps the network from learning its photos by heart. */
  noise: number;
  seed: number;
}

/** Vectors that the final statistics of batch normalisation are taken from. */
const STATISTICS_ROWS = 4096;
/** Noise is read from a table, from a random place for each row, since drawing it would take longer than the step. */
const NOISE_TABLE = 2 ** 20;

/** Each span starts as that many leading inputs, turned at random so that all its outputs vary alike. */
async function firstShortcut(inputs: number, spans: readonly Span[], shortcut: Matrix, random: Random): Promise<void> {
  let filled = 0;
  for (const [start, end] of spans) {
    const [first, side] = [filled - start, end - filled];
    const { data } = await randomRotation(side, random);
    for (let at = 0; at < side && first + at < inputs; at++)
      shortcut.data.set(data.subarray(at * side, (at + 1) * side), (first + at) * shortcut.columns + filled);
    filled = end;
  }
}

function addNoise({ rows, columns, data }: Matrix, table: Float32Array, random: Random): void {
  for (let start = 0; start < rows * columns; start += columns) {
    const from = random.below(table.length - columns);
    for (let at = 0; at < columns; at++) data[start + at] += table[from + at];
  }
}

/** `families` have been through the reduction. With no epochs, the result is its leading directions. */
export async function trainHead(
  { vectors, size }: Families,
  recipe: HeadRecipe,
  { threads, signal, onProgress }: TrainingControl = {},
): Promise<Pick<Head, 'shortcut' | 'layers'>> {
  const { spans, hidden, epochs, learningRate } = recipe;
  const random = new Random(recipe.seed);
  const order = new Int32Array(vectors.rows / size).map((_, at) => at);
  const batch = Math.min(recipe.batch, order.length);
  const [inputs, outputs] = [vectors.columns, Math.max(...spans.map(([, end]) => end))];
  const rows = Math.max(batch * size, STATISTICS_ROWS);
  const network = new Perceptron({ inputs, hidden, outputs, rows, shortcut: true }, threads);
  await firstShortcut(inputs, spans, network.shortcut, random);
  network.initialise(random, true);
  const noise = new Float32Array(NOISE_TABLE).map(() => recipe.noise * random.normal());

  const stepsInEpoch = Math.floor(order.length / batch);
  const steps = epochs * stepsInEpoch;
  for (let step = 0; step < steps; step++) {
    if (step % stepsInEpoch === 0) random.shuffle(order);
    const chosen = order.subarray((step % stepsInEpoch) * batch);
    const input = pickRows(
      vectors,
      new Int32Array(batch * size).map((_, at) => chosen[at % batch] * size + Math.floor(at / batch)),
    );
    addNoise(input, noise, random);
    const output = await network.forward(input);
    const gradient = matrix(output.rows, outputs);
    for (const span of spans) await contrastLoss(output, batch, span, recipe, gradient);
    await network.backward(input, gradient);
    network.descend((learningRate * (1 + Math.cos((Math.PI * step) / steps))) / 2, step + 1);
    await onProgress?.({ stage: 'Training the catalyzer', done: step + 1, total: steps });
    signal?.throwIfAborted();
  }
  const sample = pickRows(
    vectors,
    random.shuffle(new Int32Array(vectors.rows).map((_, at) => at)).subarray(0, STATISTICS_ROWS),
  );
  addNoise(sample, noise, random);
  const layers = hidden > 0 ? await network.freeze(sample) : [];
  return { shortcut: { ...network.shortcut, data: network.shortcut.data.slice() }, layers };
}

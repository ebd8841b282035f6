// The catalyzer of Sablayrolles et al., "Spreading vectors for similarity search" (2019), section 5.2: a perceptron of
// three layers, with batch normalisation and ReLU after the first two. We train it with Adam, where the paper takes
// 300 epochs of SGD. Products run on onnxruntime, which reads them straight from the kernel's memory.
import { Kernel } from '../../base/kernel.ts';
import type { Random } from '../../base/random.ts';
import { type Matrix, matrix } from '../linear/matrix.ts';
import { multiply } from '../linear/multiply.ts';
import { meanRow } from '../linear/vectors.ts';
import type { DenseLayer } from './graph.ts';

type Functions = Record<'activate' | 'activateBackward' | 'adam', (...addressesAndSizes: number[]) => void>;

export interface NetworkSize {
  inputs: number;
  /** A multiple of four. */
  hidden: number;
  outputs: number;
  /** The most vectors that one pass takes. */
  rows: number;
  /** Adds a linear map of the inputs to the outputs, and trains it too. Then `hidden` may be 0. */
  shortcut?: boolean;
}

/** Views of one flat array. Matrices are inputs × outputs; a layer before batch normalisation needs no bias. */
interface Parameters {
  hidden: { weights: Matrix; gain: Float32Array; shift: Float32Array }[];
  last: DenseLayer;
  shortcut: Matrix;
}

interface Activations {
  normal: Float32Array;
  output: Float32Array;
  mean: Float32Array;
  inverseDeviation: Float32Array;
}

const MEAN_DECAY = 0.9;
const SQUARE_DECAY = 0.999;
const ADAM_EPSILON = 1e-8;

function dispenser(all: Float32Array): (count: number) => Float32Array {
  let used = 0;
  return (count) => {
    used += count;
    return all.subarray(used - count, used);
  };
}

function viewParameters(all: Float32Array, { inputs, hidden, outputs, shortcut }: NetworkSize): Parameters {
  const take = dispenser(all);
  const shortcutRows = shortcut ? inputs : 0;
  return {
    hidden: [inputs, hidden].map((rows) => ({
      weights: matrix(rows, hidden, take(rows * hidden)),
      gain: take(hidden),
      shift: take(hidden),
    })),
    last: { weights: matrix(hidden, outputs, take(hidden * outputs)), bias: take(outputs) },
    shortcut: matrix(shortcutRows, outputs, take(shortcutRows * outputs)),
  };
}

export class Perceptron {
  /** The weights, then Adam's two moments: all that a checkpoint needs. */
  readonly state: Float32Array;
  readonly weights: Float32Array;
  readonly gradients: Float32Array;
  private readonly kernel = new Kernel<Functions>('catalyzer');
  private readonly parameters: Parameters;
  private readonly slopes: Parameters;
  private readonly activations: Activations[];
  private readonly flow: Float32Array;
  private readonly size: NetworkSize;
  private readonly threads: number;

  constructor(size: NetworkSize, threads = 1) {
    const { inputs, hidden, outputs, rows } = size;
    const count =
      hidden * (inputs + hidden + outputs + 4) + 4 * Math.ceil((outputs * (size.shortcut ? inputs + 1 : 1)) / 4);
    const floats = 4 * count + hidden * (5 * rows + 4);
    const address = this.kernel.reserve(4 * floats);
    const take = dispenser(new Float32Array(this.kernel.buffer, address, floats));
    this.size = size;
    this.threads = threads;
    this.state = take(3 * count);
    this.weights = this.state.subarray(0, count);
    this.gradients = take(count);
    this.parameters = viewParameters(this.weights, size);
    this.slopes = viewParameters(this.gradients, size);
    this.flow = take(rows * hidden);
    this.activations = this.parameters.hidden.map(() => ({
      normal: take(rows * hidden),
      output: take(rows * hidden),
      mean: take(hidden),
      inverseDeviation: take(hidden),
    }));
  }

  /** A view of its weights, which start as zeros. */
  get shortcut(): Matrix {
    return this.parameters.shortcut;
  }

  /** A residual starts with a last layer of zeros, so that it adds nothing until it has learned something. */
  initialise(random: Random, residual: boolean): void {
    const { hidden, last } = this.parameters;
    for (const { weights } of residual ? hidden : [...hidden, last]) {
      const limit = 1 / Math.sqrt(weights.rows);
      for (let at = 0; at < weights.data.length; at++) weights.data[at] = random.between(-limit, limit);
    }
    for (const { gain } of hidden) gain.fill(1);
  }

  /** The outputs before they are scaled to unit length, normalised with this batch's own statistics. */
  async forward(input: Matrix): Promise<Matrix> {
    const { threads } = this;
    const linear = this.size.shortcut ? await multiply(input, this.shortcut, { threads }) : undefined;
    if (linear && this.size.hidden === 0) return linear;
    for (const [layer, { weights, gain, shift }] of this.parameters.hidden.entries()) {
      const { normal, output, mean, inverseDeviation } = this.activations[layer];
      normal.set((await multiply(this.inputOf(layer, input), weights, { threads })).data);
      const statistics = [mean.fill(0), inverseDeviation.fill(0)];
      this.run('activate', normal, output, input.rows, weights.columns, gain, shift, ...statistics);
    }
    const { weights, bias } = this.parameters.last;
    const result = await multiply(this.inputOf(2, input), weights, { threads });
    for (let at = 0; at < result.data.length; at++) result.data[at] += bias[at % bias.length];
    if (linear) for (let at = 0; at < result.data.length; at++) result.data[at] += linear.data[at];
    return result;
  }

  /** Fills `gradients`, given the loss's gradient by the outputs of the latest `forward(input)`. */
  async backward(input: Matrix, outputGradient: Matrix): Promise<void> {
    const { threads, parameters, slopes } = this;
    const { rows } = input;
    const byWeights = async (layer: number, gradient: Matrix) =>
      (await multiply(this.inputOf(layer, input), gradient, { transposeLeft: true, threads })).data;
    if (this.size.shortcut) slopes.shortcut.data.set(await byWeights(0, outputGradient));
    if (this.size.hidden === 0) return;
    slopes.last.bias.set(meanRow(outputGradient).map((mean) => mean * rows));
    slopes.last.weights.data.set(await byWeights(2, outputGradient));
    let gradient = outputGradient;
    let above = parameters.last.weights;
    for (const layer of [1, 0]) {
      const { weights, gain } = parameters.hidden[layer];
      const { normal, output, inverseDeviation } = this.activations[layer];
      const sums = [slopes.hidden[layer].gain.fill(0), slopes.hidden[layer].shift.fill(0)];
      this.flow.set((await multiply(gradient, above, { transposeRight: true, threads })).data);
      this.run('activateBackward', this.flow, normal, output, rows, weights.columns, gain, inverseDeviation, ...sums);
      gradient = this.hiddenRows(this.flow, rows);
      slopes.hidden[layer].weights.data.set(await byWeights(layer, gradient));
      above = weights;
    }
  }

  /** Moves the weights against `gradients`. `step` counts from 1. */
  descend(learningRate: number, step: number): void {
    const { weights, gradients, state } = this;
    const moments = [state.subarray(weights.length), state.subarray(2 * weights.length)];
    const warmed = Math.sqrt(1 - SQUARE_DECAY ** step);
    const rate = (learningRate * warmed) / (1 - MEAN_DECAY ** step);
    const settings = [MEAN_DECAY, SQUARE_DECAY, rate, ADAM_EPSILON * warmed];
    this.run('adam', weights, gradients, ...moments, weights.length, ...settings);
  }

  /** Plain layers with the statistics of `sample` folded in, which is steadier than a running average of batches. */
  async freeze(sample: Matrix): Promise<DenseLayer[]> {
    await this.forward(sample);
    const { hidden, last } = this.parameters;
    const folded = hidden.map(({ weights: { rows, columns, data }, gain, shift }, layer) => {
      const { mean, inverseDeviation } = this.activations[layer];
      const scale = gain.map((value, unit) => value * inverseDeviation[unit]);
      const scaled = data.map((value, at) => value * scale[at % columns]);
      return { weights: matrix(rows, columns, scaled), bias: shift.map((value, at) => value - mean[at] * scale[at]) };
    });
    return [...folded, { weights: { ...last.weights, data: last.weights.data.slice() }, bias: last.bias.slice() }];
  }

  private inputOf(layer: number, input: Matrix): Matrix {
    return layer === 0 ? input : this.hiddenRows(this.activations[layer - 1].output, input.rows);
  }

  private hiddenRows(values: Float32Array, rows: number): Matrix {
    return matrix(rows, this.size.hidden, values.subarray(0, rows * this.size.hidden));
  }

  private run(name: keyof Functions, ...values: (Float32Array | number)[]): void {
    this.kernel.call[name](...values.map((value) => (typeof value === 'number' ? value : value.byteOffset)));
  }
}

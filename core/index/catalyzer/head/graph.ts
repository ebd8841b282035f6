// A trained head as an ONNX file, with the input `features` and the output `descriptor`. Its matrices are stored in
// a byte a weight, and onnxruntime turns them into floats as it loads them.
import { GraphBuilder } from '../../../onnx/builder.ts';
import { ELEMENT_TYPES } from '../../../onnx/graph.ts';
import type { Matrix } from '../../linear/matrix.ts';
import type { DenseLayer } from '../graph.ts';

/** With x = (features − centre) × projection, the output is x × shortcut + layers(x). */
export interface Head {
  centre: Float32Array;
  projection: Matrix;
  shortcut: Matrix;
  /** With a ReLU between each two. A linear head has none. */
  layers: DenseLayer[];
}

/** The outputs from the first number up to the second, which serve as a descriptor once they have unit length. */
export type Span = readonly [number, number];

function toBytes({ columns, data }: Matrix): { levels: Int8Array; scales: Float32Array } {
  const scales = new Float32Array(columns);
  for (let at = 0; at < data.length; at++)
    scales[at % columns] = Math.max(scales[at % columns], Math.abs(data[at]) / 127);
  return { levels: Int8Array.from(data, (value, at) => Math.round(value / (scales[at % columns] || 1))), scales };
}

export function roundedToBytes(weights: Matrix): Matrix {
  const { levels, scales } = toBytes(weights);
  return { ...weights, data: Float32Array.from(levels, (level, at) => level * scales[at % weights.columns]) };
}

export function encodeHead({ centre, projection, shortcut, layers }: Head, [start, end]: Span): Uint8Array {
  const graph = new GraphBuilder();
  const times = (input: string, weights: Matrix): string => {
    const { levels, scales } = toBytes(weights);
    const bytes = graph.constant(levels, [weights.rows, weights.columns]);
    const floats = graph.apply('Cast', [bytes], { to: ELEMENT_TYPES.float32 });
    return graph.apply('MatMul', [input, graph.apply('Mul', [floats, graph.constant(scales)])]);
  };
  const dense = (input: string, { weights, bias }: DenseLayer, at: number): string =>
    graph.apply('Add', [times(at === 0 ? input : graph.apply('Relu', [input]), weights), graph.constant(bias)]);

  const reduced = times(graph.apply('Sub', ['features', graph.constant(centre)]), projection);
  const terms = [times(reduced, shortcut), ...(layers.length > 0 ? [layers.reduce(dense, reduced)] : [])];
  const limits = [start, end, 1].map((value) => graph.integers(value));
  graph.name(
    graph.apply('LpNormalization', [graph.apply('Slice', [graph.apply('Sum', terms), ...limits])]),
    'descriptor',
  );
  return graph.encode({
    inputs: [{ name: 'features', shape: ['rows', centre.length] }],
    outputs: [{ name: 'descriptor', shape: ['rows', end - start] }],
  });
}

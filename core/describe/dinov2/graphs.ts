// The two graphs that are cut from one DINOv2 checkpoint.
import type { GraphValue } from '../../onnx/graph.ts';
import type { NetworkInput } from '../model-spec.ts';
import type { Precision } from './dense.ts';
import { type Tensors, Transformer } from './transformer.ts';

export interface Cut {
  input: NetworkInput;
  /** How many of the transformer's blocks run. */
  blocks: number;
}

/** Normalised tokens seldom pass ±16, so that is the range of their bytes. */
const TOKEN_STEP = 1 / 8;

function encode({ graph }: Transformer, { input }: Cut, result: string, length: number, ...more: GraphValue[]): Buffer {
  graph.name(result, 'features');
  return graph.encode({
    inputs: [{ name: 'image', type: 'uint8', shape: [1, input.height, input.width, 3] }],
    outputs: [{ name: 'features', shape: [1, length] }, ...more],
  });
}

/**
 * What the catalyzer reads. `features` has the class token and the mean patch token of each block, each of unit length,
 * and `tokens` the patch tokens of the last block.
 */
export function quickGraph(tensors: Tensors, cut: Cut, precision: Precision = 'integer'): Buffer {
  const transformer = new Transformer(tensors, precision);
  const { graph, width } = transformer;
  const pooled: string[] = [];
  let tokens = transformer.embed('image', cut.input);
  for (let index = 0; index < cut.blocks; index++) {
    tokens = transformer.block(tokens, index);
    const normal = transformer.norm(tokens);
    const patches = transformer.rows(normal, 1);
    pooled.push(transformer.rows(normal, 0, 1), graph.apply('ReduceMean', [patches], { axes: [0] }));
    if (index < cut.blocks - 1) continue;
    const scale = [Float32Array.of(TOKEN_STEP), Int8Array.of(0)].map((value) => graph.constant(value, []));
    graph.name(graph.apply('QuantizeLinear', [patches, ...scale]), 'tokens');
  }
  const units = graph.apply('LpNormalization', [graph.apply('Concat', pooled, { axis: 0 })]);
  const patchTokens: GraphValue = { name: 'tokens', type: 'int8', shape: ['places', width] };
  return encode(transformer, cut, graph.apply('Flatten', [units], { axis: 0 }), pooled.length * width, patchTokens);
}

/** The class token after the last block and the final normalisation, which is the network's own output. */
export function deepGraph(tensors: Tensors, cut: Cut, precision: Precision = 'integer'): Buffer {
  const transformer = new Transformer(tensors, precision);
  let tokens = transformer.embed('image', cut.input);
  for (let index = 0; index < cut.blocks; index++) tokens = transformer.block(tokens, index, index === cut.blocks - 1);
  return encode(transformer, cut, transformer.norm(tokens, 'layernorm'), transformer.width);
}

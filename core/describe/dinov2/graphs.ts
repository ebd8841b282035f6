// The two graphs that are cut from one DINOv2 checkpoint.
import type { NetworkInput } from '../model-spec.ts';
import type { Precision } from './dense.ts';
import { type Tensors, Transformer } from './transformer.ts';

export interface Cut {
  input: NetworkInput;
  /** How many of the transformer's blocks run. */
  blocks: number;
}

function encode({ graph }: Transformer, { input }: Cut, result: string, length: number): Buffer {
  graph.name(result, 'features');
  return graph.encode({
    inputs: [{ name: 'image', type: 'uint8', shape: [1, input.height, input.width, 3] }],
    outputs: [{ name: 'features', shape: [1, length] }],
  });
}

/** What the catalyzer reads: after each block, the class token and the mean patch token, each of unit length. */
export function quickGraph(tensors: Tensors, cut: Cut, precision: Precision = 'integer'): Buffer {
  const transformer = new Transformer(tensors, precision);
  const { graph, width } = transformer;
  const pooled: string[] = [];
  let tokens = transformer.embed('image', cut.input);
  for (let index = 0; index < cut.blocks; index++) {
    tokens = transformer.block(tokens, index);
    const normal = transformer.norm(tokens);
    pooled.push(
      transformer.rows(normal, 0, 1),
      graph.apply('ReduceMean', [transformer.rows(normal, 1)], { axes: [0] }),
    );
  }
  const units = graph.apply('LpNormalization', [graph.apply('Concat', pooled, { axis: 0 })]);
  return encode(transformer, cut, graph.apply('Flatten', [units], { axis: 0 }), pooled.length * width);
}

/** The class token after the last block and the final normalisation, which is the network's own output. */
export function deepGraph(tensors: Tensors, cut: Cut, precision: Precision = 'integer'): Buffer {
  const transformer = new Transformer(tensors, precision);
  let tokens = transformer.embed('image', cut.input);
  for (let index = 0; index < cut.blocks; index++) tokens = transformer.block(tokens, index, index === cut.blocks - 1);
  return encode(transformer, cut, transformer.norm(tokens, 'layernorm'), transformer.width);
}

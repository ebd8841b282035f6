// DINOv2's vision transformer (Oquab et al., "DINOv2: Learning robust visual features without supervision", 2023)
// as ONNX nodes, from the tensors of its Hugging Face checkpoint. A graph takes one picture, never a batch.
import { GraphBuilder } from '../../onnx/builder.ts';
import { ELEMENT_TYPES } from '../../onnx/graph.ts';
import type { NetworkInput } from '../model-spec.ts';
import type { NumericArray } from '../weights/pickle.ts';
import { applyDense, type Dense, type Precision } from './dense.ts';
import { resamplePositions } from './positions.ts';

export type Tensors = (name: string) => NumericArray;

const HEAD_WIDTH = 64;
const NORM = { axis: -1, epsilon: { float: 1e-6 } };

export class Transformer {
  readonly graph: GraphBuilder = new GraphBuilder();
  /** The numbers in a token. */
  readonly width: number;
  private readonly tensors: Tensors;
  private readonly precision: Precision;

  constructor(tensors: Tensors, precision: Precision) {
    this.tensors = tensors;
    this.precision = precision;
    this.width = tensors('embeddings.cls_token').data.length;
  }

  /** From RGB bytes, channels last, to the class token and a token for each patch. The picture is square. */
  embed(image: string, { width: pixels, mean, deviation }: NetworkInput): string {
    const { graph, width } = this;
    const { shape, data: weights } = this.tensors('embeddings.patch_embeddings.projection.weight');
    const [patch, side] = [shape[3], pixels / shape[3]];
    const floats = graph.apply('Cast', [image], { to: ELEMENT_TYPES.float32 });
    const cut = graph.apply('Reshape', [floats, graph.integers(side, patch, side, patch * 3)]);
    const byPatch = graph.apply('Transpose', [cut], { perm: [0, 2, 1, 3] });
    const patches = graph.apply('Reshape', [byPatch, graph.integers(side * side, -1)]);

    // The picture's normalisation is folded into the weights, whose channels come first in the checkpoint.
    const area = patch * patch;
    const { data: bias } = this.tensors('embeddings.patch_embeddings.projection.bias');
    const folded = new Float32Array(weights.length);
    for (let at = 0; at < weights.length; at++) {
      const [output, channel] = [Math.floor(at / (3 * area)), Math.floor(at / area) % 3];
      folded[(output * area + (at % area)) * 3 + channel] = weights[at] / (255 * deviation[channel]);
      bias[output] -= (weights[at] * mean[channel]) / deviation[channel];
    }
    const embedded = applyDense(graph, patches, { weights: folded, bias }, 'float');

    const { data: positions } = this.tensors('embeddings.position_embeddings');
    const placed = graph.constant(resamplePositions(positions.subarray(width), width, side), [side * side, width]);
    const classToken = this.tensors('embeddings.cls_token').data.map((value, at) => value + positions[at]);
    return graph.apply('Concat', [graph.constant(classToken, [1, width]), graph.apply('Add', [embedded, placed])], {
      axis: 0,
    });
  }

  /** With `classOnly`, the result is the class token alone, which spares most of a last block's work. */
  block(tokens: string, index: number, classOnly = false): string {
    const { graph, width } = this;
    const part = (name: string): string => `encoder.layer.${index}.${name}`;
    const wanted = (rows: string): string => (classOnly ? this.rows(rows, 0, 1) : rows);
    const dense = (input: string, name: string, gains?: string): string =>
      applyDense(graph, input, this.dense(part(name), gains && part(gains)), this.precision);
    const batchOfOne = (rows: string): string => graph.apply('Unsqueeze', [rows, graph.integers(0)]);

    const normal = this.norm(tokens, part('norm1'));
    const query = dense(wanted(normal), 'attention.attention.query');
    const [key, value] = ['key', 'value'].map((name) => dense(normal, `attention.attention.${name}`));
    const heads = { num_heads: Math.ceil(width / HEAD_WIDTH) };
    const attended = graph.applyContributed('MultiHeadAttention', [query, key, value].map(batchOfOne), heads);
    const mixed = graph.apply('Squeeze', [attended, graph.integers(0)]);
    const middle = graph.apply('Add', [wanted(tokens), dense(mixed, 'attention.output.dense', 'layer_scale1.lambda1')]);

    const hidden = graph.applyContributed('Gelu', [dense(this.norm(middle, part('norm2')), 'mlp.fc1')]);
    return graph.apply('Add', [middle, dense(hidden, 'mlp.fc2', 'layer_scale2.lambda1')]);
  }

  /** Layer normalisation with the named gains and shifts, or with none. */
  norm(tokens: string, name?: string): string {
    const { graph } = this;
    const learned = name ? ['weight', 'bias'].map((part) => this.tensors(`${name}.${part}`).data) : undefined;
    const parameters = learned ?? [new Float32Array(this.width).fill(1)];
    return graph.apply('LayerNormalization', [tokens, ...parameters.map((data) => graph.constant(data))], NORM);
  }

  rows(tokens: string, start: number, end: number = 2 ** 31): string {
    return this.graph.apply('Slice', [tokens, this.graph.integers(start), this.graph.integers(end)]);
  }

  /** `gains` names a factor for each output, which is folded in. */
  private dense(name: string, gains?: string): Dense {
    const [weights, bias] = ['weight', 'bias'].map((part) => this.tensors(`${name}.${part}`).data);
    const inputs = weights.length / bias.length;
    for (const [output, gain] of gains ? this.tensors(gains).data.entries() : []) {
      for (let at = output * inputs; at < (output + 1) * inputs; at++) weights[at] *= gain;
      bias[output] *= gain;
    }
    return { weights, bias };
  }
}

// Works out the spec of a network that the user brings, by running it once.
import { basename } from 'node:path';
import type { InferenceSession } from 'onnxruntime-node';
import { errorMessage, LookalikeError, UsageError } from '../base/errors.ts';
import { NativeModuleError } from '../base/native.ts';
import { MOST_DIMENSIONS } from '../index/pq/train.ts';
import { openSession } from '../onnx/runtime.ts';
import { type ModelSpec, parseModelSpec, type Rgb } from './model-spec.ts';
import { Network } from './network.ts';
import { sha256Of } from './weights/cache.ts';

export interface AddOptions {
  /** By default, from the file's name. */
  name?: string;
  /** The side of the input, where the graph leaves it free. */
  size?: number;
  /** Of RGB values from 0 to 1; ImageNet's by default. */
  mean?: Rgb;
  deviation?: Rgb;
  /** The tensor to take, which may lie inside the graph, such as the layer before a classifier. */
  output?: string;
  /** The cosine below which a neighbour is not verified. */
  threshold?: number;
}

const IMAGENET = { size: 224, mean: [0.485, 0.456, 0.406] as Rgb, deviation: [0.229, 0.224, 0.225] as Rgb };
/** Low, since nothing is known of the network: too low a threshold costs time, too high a one loses copies. */
const UNMEASURED_THRESHOLD = 0.3;
/** A longer descriptor would fail once the library is large enough to be indexed. */
const DIMENSIONS = { least: 8, most: MOST_DIMENSIONS };

export function nameFromFile(file: string): string {
  const stem = basename(file).replace(/\.onnx$/i, '');
  return stem
    .toLowerCase()
    .replace(/[^a-z0-9._-]+/g, '-')
    .replace(/^[._-]+|-+$/g, '')
    .slice(0, 64);
}

/** Protobuf merges concatenated messages, so appending `graph { output { name } }` adds an output to the graph. */
function withOutput(graph: Uint8Array, name: string): Uint8Array {
  const varint = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)]);
  const field = (number: number, content: number[]): number[] => [
    number * 8 + 2,
    ...varint(content.length),
    ...content,
  ];
  return Buffer.concat([graph, Buffer.from(field(7, field(12, field(1, [...Buffer.from(name)]))))]);
}

/** A ready vector is preferred to a feature map or tokens. */
function likeliestOutput({ outputMetadata, outputNames }: InferenceSession): string {
  return outputMetadata.find((output) => output.isTensor && output.shape.length === 2)?.name ?? outputNames[0];
}

/** The spec, and the graph to keep. */
export async function inspectGraph(
  file: string,
  bytes: Uint8Array,
  options: AddOptions & { name: string },
): Promise<{ spec: ModelSpec; graph: Uint8Array }> {
  const { name, size = IMAGENET.size, mean = IMAGENET.mean, deviation = IMAGENET.deviation } = options;
  const { threshold = UNMEASURED_THRESHOLD } = options;
  const draft = parseModelSpec({
    name,
    description: `Added from ${basename(file)}`,
    licence: 'That of the file',
    dimensions: DIMENSIONS.least,
    thresholds: { candidate: threshold, floor: threshold },
    codebooks: null,
    input: { width: size, height: size, mean, deviation },
    output: options.output ?? null,
    weights: { file: `added-${name}.onnx`, kind: 'onnx', sha256: sha256Of(bytes), package: null, hub: null },
  });
  if (!draft) {
    throw new UsageError(
      'Give a size from 1 to 2048, a threshold from -1 to 1, three numbers as mean and three positive ones as deviation.',
    );
  }

  try {
    let graph = bytes;
    let session = await openSession(graph, 1);
    const output = draft.output ?? likeliestOutput(session);
    if (!session.outputNames.includes(output)) {
      await session.release();
      graph = withOutput(bytes, output);
      session = await openSession(graph, 1).catch(() => Promise.reject(new Error(`it has no tensor named ${output}`)));
    }
    const network = new Network(session, draft.input, output);
    const dimensions = (await network.describeGrey().finally(() => session.release())).length;
    if (dimensions < DIMENSIONS.least || dimensions > DIMENSIONS.most) {
      throw new Error(`${output} has ${dimensions} numbers, not ${DIMENSIONS.least} to ${DIMENSIONS.most}`);
    }
    const weights = { ...draft.weights, sha256: sha256Of(graph) };
    return { spec: { ...draft, dimensions, input: network.input, output, weights }, graph };
  } catch (error) {
    if (error instanceof NativeModuleError) throw error;
    throw new LookalikeError(
      `${file} cannot serve as a model (${errorMessage(error).split('\n')[0]}); give one self-contained ONNX file ` +
        'that takes an RGB picture as float32 or uint8 and returns features.',
    );
  }
}

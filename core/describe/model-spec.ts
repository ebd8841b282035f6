// What is known about a network: an entry of models/manifest.json, or of a model that the user added.
import { createRequire } from 'node:module';
import type * as Zod from 'zod';
import type { SpaceSpec } from '../retrieval/space.ts';

export type Rgb = [number, number, number];

/** The picture is squashed to this size. A graph that takes floats gets `(value / 255 - mean) / deviation`. */
export interface NetworkInput {
  width: number;
  height: number;
  mean: Rgb;
  deviation: Rgb;
}

export interface PipSource {
  requirement: string;
  archive: 'wheel' | 'sdist';
  /** Of the archive. */
  sha256: string;
  member: string;
}

export interface HubSource {
  path: string;
  /** The hub's files are other exports of the same networks, and only this much of their hash is known. */
  sha256Prefix: string;
}

export interface Weights {
  /** Its name in the cache. */
  file: string;
  kind: 'onnx' | 'vgg16-pickle';
  sha256: string;
  pip: PipSource | null;
  hub: HubSource | null;
}

export interface ModelSpec extends SpaceSpec {
  name: string;
  description: string;
  licence: string;
  input: NetworkInput;
  /** The tensor that describes the picture; null for the graph's first output. */
  output: string | null;
  weights: Weights;
}

export interface ObtainedModel extends ModelSpec {
  /** The checked weights. */
  file: string;
  /** Equal only for models whose descriptors can be mixed: for those of the manifest, the hash of `file`. */
  sha256: string;
}

/** Lower case, because a name is also a file name, on systems that ignore case. */
export const MODEL_NAME: RegExp = /^[a-z0-9][a-z0-9._-]{0,63}$/;

/** Null unless `value` is a whole spec. zod is loaded here, since most runs meet no added model. */
export function parseModelSpec(value: unknown): ModelSpec | null {
  const { z } = createRequire(import.meta.url)('zod') as typeof Zod;
  const sha256 = z.string().regex(/^[0-9a-f]{64}$/);
  const cosine = z.number().min(-1).max(1);
  const side = z.int().min(1).max(2048);
  const rgb = (channel: Zod.ZodNumber) => z.tuple([channel, channel, channel]);
  const schema = z.object({
    name: z.string().regex(MODEL_NAME),
    description: z.string(),
    licence: z.string(),
    dimensions: z.int().positive(),
    thresholds: z.object({ candidate: cosine, floor: cosine }),
    codebooks: z.string().nullable(),
    input: z.object({ width: side, height: side, mean: rgb(z.number()), deviation: rgb(z.number().positive()) }),
    output: z.string().nullable(),
    weights: z.object({
      file: z.string().regex(/^\w[\w.-]*$/),
      kind: z.enum(['onnx', 'vgg16-pickle']),
      sha256,
      pip: z
        .object({ requirement: z.string(), archive: z.enum(['wheel', 'sdist']), sha256, member: z.string() })
        .nullable(),
      hub: z.object({ path: z.string(), sha256Prefix: z.string().min(12) }).nullable(),
    }),
  });
  return schema.safeParse(value).data ?? null;
}

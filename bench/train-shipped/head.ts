// The head of dinov2-small: its recipe, and its training on the cached features.
import { hash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { Random } from '../../core/base/random.ts';
import { encodeHead, type Head, type Span } from '../../core/index/catalyzer/head/graph.ts';
import { fitReduction, reduce } from '../../core/index/catalyzer/head/reduction.ts';
import { type HeadRecipe, trainHead } from '../../core/index/catalyzer/head/train.ts';
import { type Matrix, matrix } from '../../core/index/linear/matrix.ts';
import { onnxRuntime, openSession } from '../../core/onnx/runtime.ts';
import type { PhotoSet } from './photo-set.ts';
import { progressLines } from './progress.ts';

export interface HeadPlan extends HeadRecipe {
  /** How many of the training photos it learns from. */
  photos: number;
  steady: number;
  moved: number;
}

export const EDITS_OF_A_PHOTO = 3;
/** The lattice codes the start of the descriptor. The last span, which is not shipped, is for codes of 64 bits. */
export const SPANS = { lattice: [0, 128], descriptor: [0, 256], short: [256, 288] } as const satisfies Record<
  string,
  Span
>;

export const SHIPPED_HEAD: HeadPlan = {
  photos: 16_000,
  steady: 384,
  moved: 128,
  spans: Object.values(SPANS),
  hidden: 512,
  epochs: 6,
  batch: 256,
  learningRate: 0.003,
  noise: 0.6,
  temperature: 0.08,
  lambda: 0.5,
  seed: 1,
};

async function kept<Value>(folder: string, key: unknown, make: () => Promise<Value>): Promise<Value> {
  const file = join(folder, `${hash('sha256', JSON.stringify(key)).slice(0, 24)}.head`);
  if (!existsSync(file)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${file}.part`, serialize(await make()));
    renameSync(`${file}.part`, file);
  }
  return deserialize(readFileSync(file));
}

/** Kept in `cache`, as is the reduction that plans may share. */
export function trainedHead(features: PhotoSet, plan: HeadPlan, cache: string, threads = 1): Promise<Head> {
  const { photos, steady, moved, seed } = plan;
  const size = 1 + EDITS_OF_A_PHOTO;
  return kept(cache, plan, async () => {
    const { reduction, vectors } = await kept(cache, [photos, steady, moved, seed], async () => {
      const families = await features.families(EDITS_OF_A_PHOTO, photos);
      const fitted = await fitReduction({ vectors: families, size }, plan, new Random(seed));
      return { reduction: fitted, vectors: await reduce(families, fitted) };
    });
    const onProgress = progressLines('dinov2-small');
    return { ...reduction, ...(await trainHead({ vectors, size }, plan, { threads, onProgress })) };
  });
}

/** Runs the head as its file would. */
export async function applyHead(head: Head, span: Span, { rows, columns, data }: Matrix): Promise<Matrix> {
  const session = await openSession(encodeHead(head, span), 1);
  const { descriptor } = await session.run({ features: new (onnxRuntime().Tensor)('float32', data, [rows, columns]) });
  await session.release();
  return matrix(rows, descriptor.dims[1], descriptor.data as Float32Array);
}

// Where the photos are, where their vectors are kept, and which vectors there are.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import sharp from 'sharp';
import { UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { describeRaster, THUMBNAIL } from '../../core/describe/describe-picture.ts';
import { findModel, obtainModel, type Pass } from '../../core/describe/models.ts';
import { Network } from '../../core/describe/network.ts';
import { renderPicture } from '../../core/imaging/decode.ts';
import { encodeJpeg, resample } from '../../core/imaging/raster.ts';
import type { Split } from './photo-list.ts';
import { type Describe, PhotoSet } from './photo-set.ts';
import { DINOV2, RECORD_LENGTH, toRecord } from './records.ts';

export const SOURCE_FLAGS = {
  photos: { type: 'string' },
  data: { type: 'string', default: packagePath('..', 'shared', 'data') as string },
  cache: { type: 'string', default: join(tmpdir(), 'lookalike-bench') as string },
} as const;

export interface SourceFlags {
  photos?: string;
  data: string;
  cache: string;
}

export { DINOV2 };

/** Caltech 101 measures the search by subject, so nothing of dinov2-small learns from it. */
const DINOV2_SPLIT: Split = { training: 24_000, without: ['caltech'] };

const VECTORS = {
  'sscd-small': { model: 'sscd-small', pass: 'quick', split: { training: 18_000, without: [] } },
  /** What the head reads, as records.ts lays it out. */
  'dinov2-small-inputs': { model: DINOV2, pass: 'quick', split: DINOV2_SPLIT },
  'dinov2-small-subjects': { model: DINOV2, pass: 'deep', split: DINOV2_SPLIT },
} satisfies Record<string, { model: string; pass: Pass; split: Split }>;

async function openNetwork(name: string, pass: Pass): Promise<Describe> {
  sharp.cache(false);
  sharp.concurrency(1);
  const model = await obtainModel(name, { onNote: console.error });
  const network = await Network.open({ ...model, head: undefined }, false, console.error, pass);
  const { width, height } = network.input;
  if (pass === 'quick' && model.head)
    return async (raster, region) => toRecord(await network.headInputs(resample(raster, width, height, region).data));
  if (pass === 'quick') return (raster, region) => describeRaster(network, raster, region);
  // As in a library, the deep pass sees only the thumbnail.
  return async (raster, region) =>
    describeRaster(network, await renderPicture(await encodeJpeg(raster, THUMBNAIL), THUMBNAIL.side), region);
}

export function openPhotos({ photos, data, cache }: SourceFlags, vectors: keyof typeof VECTORS): PhotoSet {
  if (!photos) throw new UsageError('Give --photos, the folder of the sets listed in models/dinov2/training.json.');
  const { model, pass, split } = VECTORS[vectors];
  const { dimensions: own, head, subject } = findModel(model);
  const dimensions = pass === 'deep' && subject ? subject.dimensions : head ? RECORD_LENGTH : own;
  const network = () => openNetwork(model, pass);
  return new PhotoSet({ photos, data, split, cache: join(cache, vectors), dimensions, network });
}

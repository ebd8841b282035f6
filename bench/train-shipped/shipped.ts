// How each model's files in models/ are made.
import { encodeCatalyzer } from '../../core/index/catalyzer/graph.ts';
import { encodeHead } from '../../core/index/catalyzer/head/graph.ts';
import { pcaRecipe } from '../../core/index/catalyzer/recipe.ts';
import { trainCatalyzer } from '../../core/index/catalyzer/train.ts';
import { CODEBOOK_FILES, type Codebooks, fitCodebooks, PHOTO_BITS } from '../../core/index/codebooks.ts';
import { shapeFor } from '../../core/index/lattice/shape.ts';
import { type Matrix, matrix } from '../../core/index/linear/matrix.ts';
import { photoQuantizer } from '../../core/index/photo-search.ts';
import { ProductQuantizer } from '../../core/index/pq/product-quantizer.ts';
import { applyHead, EDITS_OF_A_PHOTO, SHIPPED_HEAD, SPANS, trainedHead } from './head.ts';
import { progressLines } from './progress.ts';
import { openPhotos, type SourceFlags } from './source.ts';

export interface Shipped {
  /** The photos that were learned from. */
  photos: string[];
  /** By their paths in models/. */
  files: Record<string, Uint8Array>;
  recipe?: object;
}

/** Four-bit codebooks have few numbers to learn. */
const PHOTOS_FOR_QUANTIZERS = 1500;

function filesOf(folder: string, { pq, catalyzer }: Codebooks): Shipped['files'] {
  return { [`${folder}/${CODEBOOK_FILES.pq}`]: pq, [`${folder}/${CODEBOOK_FILES.catalyzer}`]: catalyzer };
}

async function quantizerOf(descriptors: Matrix): Promise<Uint8Array> {
  return (await ProductQuantizer.train(descriptors, photoQuantizer(descriptors.columns))).toBytes();
}

/** The head has spread the descriptors already, so the lattice takes their first numbers as they are. */
function leadingNumbers(inputs: number, outputs: number): Uint8Array {
  const projection = matrix(inputs, outputs);
  for (let at = 0; at < outputs; at++) projection.data[at * outputs + at] = 1;
  return encodeCatalyzer({ centre: new Float32Array(inputs), scale: 1, projection }, shapeFor(PHOTO_BITS, outputs));
}

export async function trainDinov2(flags: SourceFlags, threads: number): Promise<Shipped> {
  const features = openPhotos(flags, 'dinov2-small-features');
  const head = await trainedHead(features, SHIPPED_HEAD, flags.cache, threads);
  const copies = await applyHead(
    head,
    SPANS.descriptor,
    await features.families(EDITS_OF_A_PHOTO, PHOTOS_FOR_QUANTIZERS),
  );
  const subjects = await openPhotos(flags, 'dinov2-small-subjects').originals('training', PHOTOS_FOR_QUANTIZERS);
  const files = {
    'dinov2/head.onnx': encodeHead(head, SPANS.descriptor),
    ...filesOf('dinov2', {
      pq: await quantizerOf(copies),
      catalyzer: leadingNumbers(copies.columns, SPANS.lattice[1]),
    }),
    ...filesOf('dinov2-subject', {
      pq: await quantizerOf(subjects),
      catalyzer: await trainCatalyzer({ vectors: subjects }, pcaRecipe(shapeFor(PHOTO_BITS))),
    }),
  };
  return { photos: features.list.training.slice(0, SHIPPED_HEAD.photos), files, recipe: SHIPPED_HEAD };
}

export async function trainSscd(flags: SourceFlags, threads: number): Promise<Shipped> {
  const photos = openPhotos(flags, 'sscd-small');
  const { training } = photos.list;
  const descriptors = await photos.originals('training');
  const edited = { vectors: await photos.copies('training'), sources: [...training.keys()] };
  const control = { threads, checkpointFolder: flags.cache, onProgress: progressLines('sscd') };
  return { photos: training, files: filesOf('sscd', await fitCodebooks({ descriptors, edited }, control)) };
}

// Real descriptors of photos that nothing was trained on, and of an edited copy of each of the first few.
import { packagePath } from '../../core/base/package.ts';
import { findModel } from '../../core/describe/models.ts';
import { type Matrix, row, rowRange } from '../../core/index/linear/matrix.ts';
import { DescriptorSource } from '../scale/descriptor-source.ts';
import type { VectorSource } from '../scale/synthetic.ts';
import { applyHead, applyHeadFile, LINEAR_HEAD, SPANS, trainedHead } from '../train-shipped/head.ts';
import { DINOV2, openPhotos } from '../train-shipped/source.ts';
import { type PartsFlags, subjectVectors } from './subject-vectors.ts';

export interface Vectors {
  originals: Matrix;
  /** Row n is an edit of original n. */
  copies: Matrix;
}

/** `linear` is the copy descriptor by a trained linear map of the pooled features. */
export type AllVectors = Record<'copy' | 'linear' | 'subject', Vectors>;

export function applyShippedHead(records: Matrix): Promise<Matrix> {
  return applyHeadFile(packagePath('models', findModel(DINOV2).head ?? ''), records);
}

export async function realVectors(flags: PartsFlags, photos: number, copies: number): Promise<AllVectors> {
  const features = openPhotos(flags, 'dinov2-small-inputs');
  const [ofOriginals, ofCopies] = [
    await features.originals('heldOut', photos),
    await features.copies('heldOut', copies),
  ];
  const linear = await trainedHead(features, LINEAR_HEAD, flags.cache);
  return {
    copy: { originals: await applyShippedHead(ofOriginals), copies: await applyShippedHead(ofCopies) },
    linear: {
      originals: await applyHead(linear, SPANS.descriptor, ofOriginals),
      copies: await applyHead(linear, SPANS.descriptor, ofCopies),
    },
    subject: await subjectVectors(flags, photos, copies),
  };
}

/** The real photos in order, and then synthetic ones, made from those real ones that have no copy. */
export function realThenSynthetic({ originals, copies }: Vectors, clustered: boolean): VectorSource {
  const descriptors = rowRange(originals, copies.rows, originals.rows);
  const synthetic = new DescriptorSource({ descriptors, copyCosines: [1], clustered }, 1);
  let given = 0;
  return {
    photo: () => (given < originals.rows ? row(originals, given++) : synthetic.photo()),
    copyOf: (original) => synthetic.copyOf(original),
  };
}

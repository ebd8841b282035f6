import { DESCRIPTOR_SCALE, type Descriptor } from '../base/descriptor.ts';
import { type Matrix, matrix } from '../index/linear/matrix.ts';

export function unitVector({ vector }: Descriptor): Float32Array {
  const unit = new Float32Array(vector.length);
  for (let at = 0; at < vector.length; at++) unit[at] = vector[at] / DESCRIPTOR_SCALE;
  return unit;
}

/** A descriptor that is gone leaves a row of zeros. */
export function asMatrix(descriptors: (Descriptor | undefined)[], dimensions: number): Matrix {
  const rows = matrix(descriptors.length, dimensions);
  for (const [at, descriptor] of descriptors.entries())
    if (descriptor) rows.data.set(unitVector(descriptor), at * dimensions);
  return rows;
}

export function cosine(query: Float32Array, { vector }: Descriptor): number {
  let sum = 0;
  for (let at = 0; at < query.length; at++) sum += query[at] * vector[at];
  return Math.min(sum / DESCRIPTOR_SCALE, 1);
}

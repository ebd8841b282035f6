// Gives every descriptor its PQ code and its lattice code.

import type { Codes, Descriptor } from '../base/descriptor.ts';
import { checkpoint, type Job } from '../base/job.ts';
import type { Codebooks } from '../index/codebooks.ts';
import { LatticeCoder } from '../index/lattice/coder.ts';
import { ProductQuantizer } from '../index/pq/product-quantizer.ts';
import type { Storage } from './storage.ts';
import { asMatrix } from './vectors.ts';

/** With fewer, codebooks would learn the photos by heart, and exact search is quick anyway. */
export const LEAST_PHOTOS_TO_TRAIN = 1000;
export const MOST_PHOTOS_TO_TRAIN = 20_000;
const BATCH = 256;

export function storedCodebooks({ parts }: Storage): Codebooks | undefined {
  const [pq, catalyzer] = [parts.get('pq'), parts.get('catalyzer')];
  return pq && catalyzer && { pq, catalyzer };
}

/** Forgets all codes and what made them. Call it inside a transaction. */
export function dropCodes({ descriptors, settings }: Storage): void {
  descriptors.clearCodes();
  settings.set('savedTree', null);
  settings.set('codeEpoch', settings.get('codeEpoch') + 1);
}

/** The library keeps its own copy, so that its codes stay valid when a release ships other codebooks. */
export function installCodebooks(storage: Storage, { pq, catalyzer }: Codebooks): void {
  dropCodes(storage);
  storage.parts.put('pq', pq);
  storage.parts.put('catalyzer', catalyzer);
}

/** The codes of all descriptors with ids above `after`, a batch at a time. */
export async function* encodeAfter(
  { descriptors }: Storage,
  codebooks: Codebooks,
  after: number,
  job: Job,
): AsyncGenerator<Codes[]> {
  const quantizer = ProductQuantizer.fromBytes(codebooks.pq);
  const coder = await LatticeCoder.open(codebooks.catalyzer);
  const total = descriptors.countAfter(after);
  const codeAt = (codes: Uint8Array, bytes: number, at: number): Uint8Array =>
    codes.subarray(at * bytes, (at + 1) * bytes);
  try {
    let batch: Descriptor[] = descriptors.after(after, BATCH);
    for (let done = 0; batch.length > 0; batch = descriptors.after(batch[batch.length - 1].id, BATCH)) {
      const vectors = asMatrix(batch, quantizer.dimensions);
      const [pq, lattice] = [quantizer.encode(vectors), await coder.encode(vectors)];
      yield batch.map(({ id }, at) => ({
        descriptor: id,
        pq: codeAt(pq, quantizer.codeBytes, at),
        lattice: codeAt(lattice, coder.codeBytes, at),
      }));
      done += batch.length;
      job.onProgress?.('indexing', done, total);
      await checkpoint(job);
    }
  } finally {
    await coder.close();
  }
}

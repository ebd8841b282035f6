// Gives every descriptor the codes that its space has codebooks for: a PQ code, a lattice code, or both.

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

/** Number `at` of `count` codes that lie end to end. */
export function codeAt(codes: Uint8Array | undefined, count: number, at: number): Uint8Array {
  return codes?.subarray((at * codes.length) / count, ((at + 1) * codes.length) / count) ?? new Uint8Array();
}

/** Those that the space uses, or nothing before its first codes. */
export function storedCodebooks({ parts }: Storage): Partial<Codebooks> | undefined {
  const [pq, catalyzer] = [parts.get('pq'), parts.get('catalyzer')];
  return (pq || catalyzer) && { pq, catalyzer };
}

/** Forgets all codes and what made them. Call it inside a transaction. */
export function dropCodes(storage: Storage): void {
  storage.descriptors.clearCodes();
  storage.savedTree = null;
  storage.epoch++;
}

/** The library keeps its own copy, so that its codes stay valid when a release ships other codebooks. */
export function installCodebooks(storage: Storage, { pq, catalyzer }: Partial<Codebooks>): void {
  dropCodes(storage);
  if (pq) storage.parts.put('pq', pq);
  if (catalyzer) storage.parts.put('catalyzer', catalyzer);
}

/** The codes of all descriptors with ids above `after`, a batch at a time. */
export async function* encodeAfter(
  { descriptors }: Storage,
  codebooks: Partial<Codebooks>,
  after: number,
  job: Job,
): AsyncGenerator<Codes[]> {
  const quantizer = codebooks.pq && ProductQuantizer.fromBytes(codebooks.pq);
  const coder = codebooks.catalyzer && (await LatticeCoder.open(codebooks.catalyzer));
  const total = descriptors.countAfter(after);
  try {
    let batch: Descriptor[] = descriptors.after(after, BATCH);
    for (let done = 0; batch.length > 0; batch = descriptors.after(batch[batch.length - 1].id, BATCH)) {
      const vectors = asMatrix(batch, batch[0].vector.length);
      const [pq, lattice] = [quantizer?.encode(vectors), await coder?.encode(vectors)];
      yield batch.map(({ id }, at) => ({
        descriptor: id,
        pq: codeAt(pq, batch.length, at),
        lattice: codeAt(lattice, batch.length, at),
      }));
      done += batch.length;
      job.onProgress?.('indexing', done, total);
      await checkpoint(job);
    }
  } finally {
    await coder?.close();
  }
}

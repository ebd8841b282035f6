// Gives every descriptor its PQ code and its lattice code.
import { type Codebooks, readShippedCodebooks } from '../../index/codebooks.ts';
import { LatticeCoder } from '../../index/lattice/coder.ts';
import { ProductQuantizer } from '../../index/pq/product-quantizer.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { Codes, Descriptor } from '../../store/descriptors.ts';
import type { Context } from '../context.ts';
import { checkpoint, type Job } from '../job.ts';
import { runApart } from '../training/apart.ts';
import { asMatrix } from './vectors.ts';

/** With fewer, codebooks would learn the photos by heart, and exact search is quick anyway. */
export const LEAST_PHOTOS_TO_TRAIN = 1000;
export const MOST_PHOTOS_TO_TRAIN = 20_000;
const BATCH = 256;

export function storedCodebooks({ parts }: Catalogue): Codebooks | undefined {
  const [pq, catalyzer] = [parts.get('pq'), parts.get('catalyzer')];
  return pq && catalyzer && { pq, catalyzer };
}

/** Forgets all codes and what made them. Call it inside a transaction. */
export function dropCodes({ descriptors, settings }: Catalogue): void {
  descriptors.clearCodes();
  settings.set('savedTree', null);
  settings.set('codeEpoch', settings.get('codeEpoch') + 1);
}

/** The library keeps its own copy, so that its codes stay valid when a release ships other codebooks. */
export function installCodebooks(catalogue: Catalogue, { pq, catalyzer }: Codebooks): void {
  dropCodes(catalogue);
  catalogue.parts.put('pq', pq);
  catalogue.parts.put('catalyzer', catalyzer);
}

/** The codes of all descriptors with ids above `after`, a batch at a time. */
export async function* encodeAfter(
  { descriptors }: Catalogue,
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

async function firstCodebooks({ catalogue, model }: Context, job: Job): Promise<Codebooks | undefined> {
  const { codebooks: shipped, dimensions } = model.spec;
  if (shipped) return readShippedCodebooks(shipped);
  const sample = catalogue.pictures.sample(MOST_PHOTOS_TO_TRAIN);
  if (sample.length < LEAST_PHOTOS_TO_TRAIN) return undefined;
  const descriptors = asMatrix(
    sample.map((picture) => catalogue.descriptors.ofPicture(picture)[0]),
    dimensions,
  );
  return runApart('fit', { descriptors }, job);
}

/** Needs the scan lock. */
export async function codeNewDescriptors(context: Context, job: Job): Promise<void> {
  const { catalogue } = context;
  const { db, descriptors } = catalogue;
  if (descriptors.after(descriptors.lastCoded(), 1).length === 0) return;

  const stored = storedCodebooks(catalogue);
  const codebooks = stored ?? (await firstCodebooks(context, job));
  if (!codebooks) return;
  if (!stored) db.transaction(() => installCodebooks(catalogue, codebooks));
  for await (const batch of encodeAfter(catalogue, codebooks, descriptors.lastCoded(), job)) {
    db.transaction(() => {
      for (const codes of batch) descriptors.putCodes(codes);
    });
  }
}

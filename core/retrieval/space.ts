// One descriptor space: a model's vectors, their codebooks and codes, and the indexes over them.
import type { Job } from '../base/job.ts';
import { type Codebooks, readShippedCodebooks } from '../index/codebooks.ts';
import { candidateFinder, candidatesOfEach } from './candidate-finder.ts';
import type { Thresholds } from './candidates.ts';
import {
  dropCodes,
  encodeAfter,
  installCodebooks,
  LEAST_PHOTOS_TO_TRAIN,
  MOST_PHOTOS_TO_TRAIN,
  storedCodebooks,
} from './coding.ts';
import { Indexes, type IndexKind, type Neighbour } from './indexes/indexes.ts';
import type { Storage } from './storage.ts';
import type { Trainer } from './training/tasks.ts';
import type { TrainingMeans, TrainingResult } from './training/train.ts';
import { asMatrix } from './vectors.ts';

export interface SpaceSpec {
  dimensions: number;
  thresholds: Thresholds;
  /** The folder of models/ with codebooks for these descriptors. */
  codebooks: string | null;
}

/** Any process may search a space, but only one at a time may change it. */
export class Space {
  readonly indexes: Indexes;
  /** Asked each time, since another process may have changed the model. */
  readonly spec: () => SpaceSpec;
  private readonly storage: Storage;
  private readonly trainer: Trainer;

  constructor(storage: Storage, spec: () => SpaceSpec, trainer: Trainer) {
    this.storage = storage;
    this.spec = spec;
    this.trainer = trainer;
    this.indexes = new Indexes(storage);
  }

  /** In place of any that the picture had. They are found at once, and quickly after `encode`. */
  add(picture: number, vectors: Float32Array[]): void {
    this.storage.descriptors.replace(picture, vectors);
  }

  /** Removes every descriptor, and all that was learnt from them. Call it inside a transaction. */
  clear(): void {
    dropCodes(this.storage);
    this.storage.descriptors.clear();
  }

  /** The `top` pictures nearest to any of the queries, best first. Only pictures that have a file count. */
  async nearest(queries: Float32Array[], top: number, index: IndexKind = 'lattice'): Promise<Neighbour[]> {
    return (await this.indexes.nearestToEach([queries], index, top))[0];
  }

  /** Returns a function that gives, for each of `pictures`, the others that are worth comparing with it on pixels. */
  async candidates(pictures: number[], job: Job = {}): Promise<(picture: number) => Promise<number[]>> {
    await this.indexes.prepare('tree-pq', job);
    return candidateFinder(pictures, (some) =>
      candidatesOfEach(this.storage, this.indexes, this.spec().thresholds, some),
    );
  }

  /** Gives the new descriptors their codes. */
  async encode(job: Job = {}): Promise<void> {
    const { storage } = this;
    const { db, descriptors } = storage;
    if (descriptors.after(descriptors.lastCoded(), 1).length === 0) return;
    const stored = storedCodebooks(storage);
    const codebooks = stored ?? (await this.firstCodebooks(job));
    if (!codebooks) return;
    if (!stored) db.transaction(() => installCodebooks(storage, codebooks));
    for await (const batch of encodeAfter(storage, codebooks, descriptors.lastCoded(), job)) {
      db.transaction(() => {
        for (const codes of batch) descriptors.putCodes(codes);
      });
    }
  }

  async train(means: TrainingMeans, job: Job): Promise<TrainingResult> {
    const { train } = await import('./training/train.ts');
    await this.encode(job);
    const result = await train(this.storage, this.trainer, means, job);
    if (result.kept) {
      await this.indexes.prepare('tree-pq', job);
      this.indexes.saveTree();
    }
    return result;
  }

  private async firstCodebooks(job: Job): Promise<Codebooks | undefined> {
    const { codebooks: shipped, dimensions } = this.spec();
    if (shipped) return readShippedCodebooks(shipped);
    const sample = this.storage.pictures.sample(MOST_PHOTOS_TO_TRAIN);
    if (sample.length < LEAST_PHOTOS_TO_TRAIN) return undefined;
    const first = sample.map((picture) => this.storage.descriptors.ofPicture(picture)[0]);
    return this.trainer('fit', { descriptors: asMatrix(first, dimensions) }, job);
  }
}

// Nearest pictures: an index proposes, the stored descriptors rank. Each index is opened on first use, and follows
// whatever this or another process has written since.

import type { Descriptor } from '../../base/descriptor.ts';
import { checkpoint, type Job } from '../../base/job.ts';
import { storedCodebooks } from '../coding.ts';
import type { Storage } from '../storage.ts';
import { cosine } from '../vectors.ts';
import { LatticeShortlists } from './lattice-shortlists.ts';
import type { Shortlists } from './shortlists.ts';
import { TreeShortlists } from './tree-shortlists.ts';

export type IndexKind = 'exact' | 'tree-pq' | 'lattice';

export interface Neighbour {
  picture: number;
  /** The best cosine between a query and one of the picture's descriptors. */
  score: number;
}

const EXACT_BATCH = 1024;

export class Indexes {
  private readonly storage: Storage;
  private epoch = -1;
  private tree?: TreeShortlists;
  private lattice?: Promise<LatticeShortlists>;

  constructor(storage: Storage) {
    this.storage = storage;
  }

  /** Brings an index up to date. There is none for `exact`, or while the library has no codebooks. */
  async prepare(kind: IndexKind, job: Job = {}): Promise<Shortlists | undefined> {
    const index = await this.open(kind);
    if (!index) return undefined;
    const { epoch } = this;
    const total = job.onProgress ? this.storage.descriptors.countAfter(index.reach.descriptor) : 0;
    for (let done = 0; ; await checkpoint(job)) {
      const added = this.storage.db.snapshot(() => (this.currentEpoch() === epoch ? this.follow(index) : null));
      if (added === null) return this.prepare(kind, job);
      if (added === 0) return index;
      done += added;
      job.onProgress?.('indexing', done, total);
    }
  }

  /** The nearest to each of several pictures, which in a large library costs less than asking for each. */
  async nearestToEach(pictures: Float32Array[][], kind: IndexKind, top: number): Promise<Neighbour[][]> {
    const { descriptors, db } = this.storage;
    const index = await this.prepare(kind);
    const covered = index?.reach.descriptor ?? 0;
    const shortlists = (await index?.shortlists(pictures.flat(), top)) ?? [];
    const best: Neighbour[][] = [];
    for (const queries of pictures) {
      const proposed = new Set(shortlists.splice(0, queries.length).flatMap((ids) => [...ids]));
      const fetch = (): Descriptor[] => [...proposed].flatMap((id) => descriptors.get(id) ?? []);
      best.push(db.snapshot(() => this.rank([], queries, fetch(), top)));
      await checkpoint({});
    }
    // Descriptors that have no code yet are compared one by one.
    let batch = descriptors.after(covered, EXACT_BATCH);
    for (; batch.length > 0; batch = descriptors.after(batch[batch.length - 1].id, EXACT_BATCH)) {
      for (const [at, queries] of pictures.entries()) {
        best[at] = this.rank(best[at], queries, batch, top);
        await checkpoint({});
      }
    }
    return best;
  }

  saveTree(): void {
    if (!this.tree) return;
    this.storage.db.transaction(() => {
      if (this.currentEpoch() === this.epoch) this.tree?.saveIfWorthIt();
    });
  }

  private currentEpoch(): number {
    return this.storage.settings.get('codeEpoch');
  }

  private open(kind: IndexKind): Shortlists | Promise<Shortlists> | undefined {
    if (kind === 'exact') return undefined;
    return this.storage.db.snapshot(() => {
      if (this.epoch !== this.currentEpoch()) {
        this.epoch = this.currentEpoch();
        this.tree = this.lattice = undefined;
      }
      const isOpen = kind === 'tree-pq' ? this.tree : this.lattice;
      const codebooks = isOpen ? undefined : storedCodebooks(this.storage);
      if (codebooks && kind === 'tree-pq') this.tree = new TreeShortlists(this.storage, codebooks);
      if (codebooks && kind === 'lattice') this.lattice = LatticeShortlists.open(this.storage, codebooks);
      // Wrapped, because a transaction must not return a promise.
      return { index: kind === 'tree-pq' ? this.tree : this.lattice };
    }).index;
  }

  private follow(index: Shortlists): number {
    const removals = this.storage.descriptors.removalsAfter(index.reach.removal);
    if (removals.length > 0) {
      index.remove(removals.map(({ descriptor }) => descriptor));
      index.reach.removal = removals[removals.length - 1].position;
    }
    return index.addMore();
  }

  private rank(sofar: Neighbour[], queries: Float32Array[], candidates: Descriptor[], top: number): Neighbour[] {
    const scored = candidates.map((descriptor) => ({
      picture: descriptor.picture,
      score: Math.max(...queries.map((query) => cosine(query, descriptor))),
    }));
    const best = new Map<number, Neighbour>();
    for (const neighbour of [...sofar, ...scored].sort((a, b) => b.score - a.score)) {
      if (best.size === top) break;
      if (!best.has(neighbour.picture) && this.storage.files.anyOfPicture(neighbour.picture))
        best.set(neighbour.picture, neighbour);
    }
    return [...best.values()];
  }
}

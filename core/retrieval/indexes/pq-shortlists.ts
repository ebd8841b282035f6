// The index for subjects in a library that is too small to repay a tree: a full scan of the PQ codes.
import { subjectEffort } from '../../index/photo-search.ts';
import { ProductQuantizer } from '../../index/pq/product-quantizer.ts';
import { FlatPq } from '../../index/tree-pq/flat-pq.ts';
import type { Reach, Storage } from '../storage.ts';
import type { Shortlists } from './shortlists.ts';

const BATCH = 8192;

export class PqShortlists implements Shortlists {
  reach: Reach;
  private readonly storage: Storage;
  private readonly index: FlatPq;

  constructor(storage: Storage, pq: Uint8Array) {
    this.storage = storage;
    this.index = new FlatPq(ProductQuantizer.fromBytes(pq));
    this.reach = { descriptor: 0, removal: storage.descriptors.lastRemoval() };
  }

  get bytes(): number {
    return this.index.bytes;
  }

  addMore(): number {
    const { ids, codes } = this.storage.descriptors.codesAfter('pq', this.reach.descriptor, BATCH);
    if (ids.length === 0) return 0;
    this.index.add(ids, codes);
    this.reach.descriptor = ids[ids.length - 1];
    return ids.length;
  }

  remove(ids: number[]): void {
    this.index.remove(ids);
  }

  async shortlists(queries: Float32Array[], top: number): Promise<Int32Array[]> {
    return queries.map((query) => this.index.shortlist(query, subjectEffort(top).size));
  }
}

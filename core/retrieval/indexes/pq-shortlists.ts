// The index for subjects in a library that is too small to repay a tree: a full scan of the PQ codes.
import { subjectEffort } from '../../index/photo-search.ts';
import { ProductQuantizer } from '../../index/pq/product-quantizer.ts';
import { FlatPq } from '../../index/tree-pq/flat-pq.ts';
import type { Storage } from '../storage.ts';
import { ScannedShortlists } from './scanned-shortlists.ts';

export class PqShortlists extends ScannedShortlists<FlatPq> {
  constructor(storage: Storage, pq: Uint8Array) {
    super(storage, 'pq', new FlatPq(ProductQuantizer.fromBytes(pq)));
  }

  async shortlists(queries: Float32Array[], top: number): Promise<Int32Array[]> {
    return queries.map((query) => this.index.shortlist(query, subjectEffort(top).size));
  }
}

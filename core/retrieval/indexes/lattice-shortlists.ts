// The index for a dropped image: a full scan of the lattice codes.
import { LatticeCoder } from '../../index/lattice/coder.ts';
import { LatticeIndex } from '../../index/lattice/lattice-index.ts';
import { row, stackRows } from '../../index/linear/matrix.ts';
import type { Reach, Storage } from '../storage.ts';
import type { Shortlists } from './shortlists.ts';

const BATCH = 8192;
const SHORTLIST = { least: 400, perResult: 8 };

export class LatticeShortlists implements Shortlists {
  reach: Reach;
  private readonly storage: Storage;
  private readonly coder: LatticeCoder;
  private readonly index: LatticeIndex;

  private constructor(storage: Storage, coder: LatticeCoder) {
    this.storage = storage;
    this.coder = coder;
    this.index = new LatticeIndex(coder.shape);
    this.reach = { descriptor: 0, removal: storage.descriptors.lastRemoval() };
  }

  static async open(storage: Storage, catalyzer: Uint8Array): Promise<LatticeShortlists> {
    return new LatticeShortlists(storage, await LatticeCoder.open(catalyzer));
  }

  get bytes(): number {
    return this.index.bytes;
  }

  addMore(): number {
    const { ids, codes } = this.storage.descriptors.codesAfter('lattice', this.reach.descriptor, BATCH);
    if (ids.length === 0) return 0;
    this.index.add(ids, codes);
    this.reach.descriptor = ids[ids.length - 1];
    return ids.length;
  }

  remove(ids: number[]): void {
    this.index.remove(ids);
  }

  async shortlists(queries: Float32Array[], top: number): Promise<Int32Array[]> {
    if (queries.length === 0) return [];
    const spread = await this.coder.transform(stackRows(queries, queries[0].length));
    const size = Math.max(1, Math.min(Math.max(SHORTLIST.least, top * SHORTLIST.perResult), this.index.size));
    return queries.map((_, at) => this.index.scan(row(spread, at), size).ids);
  }
}

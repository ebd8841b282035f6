// The index for a dropped image: a full scan of the lattice codes.
import { LatticeCoder } from '../../index/lattice/coder.ts';
import { LatticeIndex } from '../../index/lattice/lattice-index.ts';
import { row, stackRows } from '../../index/linear/matrix.ts';
import type { Storage } from '../storage.ts';
import { ScannedShortlists } from './scanned-shortlists.ts';

const SHORTLIST = { least: 400, perResult: 8 };

export class LatticeShortlists extends ScannedShortlists<LatticeIndex> {
  private readonly coder: LatticeCoder;

  private constructor(storage: Storage, coder: LatticeCoder) {
    super(storage, 'lattice', new LatticeIndex(coder.shape));
    this.coder = coder;
  }

  static async open(storage: Storage, catalyzer: Uint8Array): Promise<LatticeShortlists> {
    return new LatticeShortlists(storage, await LatticeCoder.open(catalyzer));
  }

  async shortlists(queries: Float32Array[], top: number): Promise<Int32Array[]> {
    if (queries.length === 0) return [];
    const spread = await this.coder.transform(stackRows(queries, queries[0].length));
    const size = Math.max(1, Math.min(Math.max(SHORTLIST.least, top * SHORTLIST.perResult), this.index.size));
    return queries.map((_, at) => this.index.scan(row(spread, at), size).ids);
  }
}

// Tree-PQ without its tree: all codes lie in one leaf, which every query scans. It is filled from the codes alone.
import { Scratch } from '../linear/arena.ts';
import { matrix } from '../linear/matrix.ts';
import { checkVectors } from '../linear/vectors.ts';
import type { ProductQuantizer } from '../pq/product-quantizer.ts';
import { CodeTables } from './code-tables.ts';
import { openArena, RESERVOIR_ITEMS, reservoirBytes } from './kernel.ts';
import { BLOCK_POINTS, LeafCodes } from './leaf-codes.ts';

export class FlatPq {
  private readonly arena = openArena();
  private readonly found = new Scratch(this.arena);
  private readonly scores = this.arena.allocate(BLOCK_POINTS * 4);
  /** A reservoir that holds the one leaf. */
  private readonly leaves = this.arena.allocate(reservoirBytes(1, 0));
  private readonly quantizer: ProductQuantizer;
  private readonly codes: LeafCodes;
  private readonly tables: CodeTables;
  private readonly leaf: number;
  private readonly roundedTables: number;

  constructor(quantizer: ProductQuantizer) {
    this.quantizer = quantizer;
    this.codes = new LeafCodes(this.arena, quantizer.codeBytes);
    this.tables = new CodeTables(this.arena, quantizer, quantizer.codebooks.centre);
    this.roundedTables = this.arena.allocate(quantizer.codeBytes * 32);
    this.leaf = this.codes.create(0);
    this.arena.integers[this.leaves / 4] = 1;
    this.arena.integers[(this.leaves + RESERVOIR_ITEMS) / 4] = this.leaf;
  }

  get size(): number {
    return this.codes.count(this.leaf);
  }

  /** The memory that the codes and their ids take. */
  get bytes(): number {
    return this.codes.blocks(this.leaf).length;
  }

  /** `codes` holds one code for each of `ids`, which must not be in the index yet. */
  add(ids: ArrayLike<number>, codes: Uint8Array): void {
    const { codeBytes } = this.quantizer;
    const biases = this.tables.biases(codes, null);
    for (let at = 0; at < ids.length; at++)
      this.codes.append(this.leaf, ids[at], biases[at], codes.subarray(at * codeBytes, (at + 1) * codeBytes));
  }

  /** Takes one pass over the index, however many ids there are. Unknown ids are ignored. */
  remove(ids: Iterable<number>): void {
    const [leaving, present] = [new Set(ids), this.codes.ids(this.leaf)];
    // From the end, so that a point which moves into a gap has been looked at.
    for (let point = present.length - 1; point >= 0; point--)
      if (leaving.has(present[point])) this.codes.remove(this.leaf, point);
  }

  /** The ids of the `size` codes that are nearest to `query`, in no order. */
  shortlist(query: Float32Array, size: number): Int32Array {
    const { arena, quantizer, tables } = this;
    checkVectors(matrix(1, query.length, query), quantizer.dimensions);
    const kept = Math.min(size, this.size);
    if (kept === 0) return new Int32Array();
    const found = this.found.atLeast(reservoirBytes(kept, BLOCK_POINTS));
    tables.fill(query);
    arena.call.scanLeaves(
      tables.address,
      this.leaves,
      quantizer.codeBytes,
      0,
      kept,
      this.roundedTables,
      this.scores,
      found,
    );
    return new Int32Array(arena.integers[found / 4]).map(
      (_, at) => arena.integers[(found + RESERVOIR_ITEMS) / 4 + 2 * at],
    );
  }
}

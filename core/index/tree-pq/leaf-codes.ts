// A leaf's points lie in one run of blocks. A block holds 16 points: their biases, their ids, then for each byte of the
// code that byte of all 16, so that one load feeds one table look-up. A leaf's record is the run's address, its count,
// and for residual codes the address and size of their origin.
import type { TreeArena } from './kernel.ts';

export const BLOCK_POINTS = 16;
const IDS = 64;
const CODES = 128;
const EXACT_BLOCKS = 64;
const RECORD_BYTES = 16;
const RECORDS_AT_ONCE = 128;

/** The scan sums even bytes apart from odd ones; this order makes them points 0 to 7 and 8 to 15. */
const laneOf = (point: number) => ((point & 7) << 1) | ((point >> 3) & 1);

/** The points of every leaf, in the kernel's memory. A leaf is known by the address of its record. */
export class LeafCodes {
  private readonly arena: TreeArena;
  private readonly codeBytes: number;
  private readonly blockBytes: number;
  private readonly spareRecords: number[] = [];

  constructor(arena: TreeArena, codeBytes: number) {
    this.arena = arena;
    this.codeBytes = codeBytes;
    this.blockBytes = CODES + codeBytes * BLOCK_POINTS;
  }

  /** A leaf of `count` points, each yet to be `set`. */
  create(count: number, origin: Float32Array = new Float32Array()): number {
    if (this.spareRecords.length === 0) {
      // Records lie together so that they stay in the cache.
      const first = this.arena.allocate(RECORDS_AT_ONCE * RECORD_BYTES);
      for (let at = RECORDS_AT_ONCE - 1; at >= 0; at--) this.spareRecords.push(first + at * RECORD_BYTES);
    }
    const leaf = this.spareRecords.pop() as number;
    const originAddress = this.arena.store(origin);
    this.arena.integers.set([originAddress, origin.byteLength], leaf / 4 + 2);
    this.resize(leaf, count);
    return leaf;
  }

  destroy(leaf: number): void {
    this.resize(leaf, 0);
    this.arena.release(this.arena.integers[leaf / 4 + 2] >>> 0, this.arena.integers[leaf / 4 + 3]);
    this.spareRecords.push(leaf);
  }

  count(leaf: number): number {
    return this.arena.integers[leaf / 4 + 1];
  }

  set(leaf: number, point: number, id: number, bias: number, code: Uint8Array): void {
    const { bytes, integers, floats } = this.arena;
    const block = this.blockOf(leaf, point);
    floats[block / 4 + (point % BLOCK_POINTS)] = bias;
    integers[(block + IDS) / 4 + (point % BLOCK_POINTS)] = id;
    const first = block + CODES + laneOf(point);
    for (let at = 0; at < this.codeBytes; at++) bytes[first + at * BLOCK_POINTS] = code[at];
  }

  append(leaf: number, id: number, bias: number, code: Uint8Array): void {
    const count = this.count(leaf);
    this.resize(leaf, count + 1);
    this.set(leaf, count, id, bias, code);
  }

  /** The last point takes the place of the one removed. */
  remove(leaf: number, point: number): void {
    const last = this.count(leaf) - 1;
    const bias = this.blockOf(leaf, last) / 4 + (last % BLOCK_POINTS);
    this.set(leaf, point, this.arena.integers[bias + IDS / 4], this.arena.floats[bias], this.code(leaf, last));
    this.resize(leaf, last);
  }

  ids(leaf: number): Int32Array {
    const ids = new Int32Array(this.count(leaf));
    for (let point = 0; point < ids.length; point++) {
      ids[point] = this.arena.integers[(this.blockOf(leaf, point) + IDS) / 4 + (point % BLOCK_POINTS)];
    }
    return ids;
  }

  code(leaf: number, point: number): Uint8Array {
    const first = this.blockOf(leaf, point) + CODES + laneOf(point);
    const code = new Uint8Array(this.codeBytes);
    for (let at = 0; at < code.length; at++) code[at] = this.arena.bytes[first + at * BLOCK_POINTS];
    return code;
  }

  /** A view of the leaf's blocks, to save them or to fill them from a saved copy. */
  blocks(leaf: number): Uint8Array {
    const start = this.blockOf(leaf, 0);
    return this.arena.bytes.subarray(start, start + Math.ceil(this.count(leaf) / BLOCK_POINTS) * this.blockBytes);
  }

  private blockOf(leaf: number, point: number): number {
    return (this.arena.integers[leaf / 4] >>> 0) + Math.floor(point / BLOCK_POINTS) * this.blockBytes;
  }

  /** A long run grows by doubling: the arena reuses a piece only for the same size, which no other leaf would have. */
  private runBytes(count: number): number {
    const blocks = Math.ceil(count / BLOCK_POINTS);
    return (blocks > EXACT_BLOCKS ? 2 ** Math.ceil(Math.log2(blocks)) : blocks) * this.blockBytes;
  }

  private resize(leaf: number, count: number): void {
    const { arena } = this;
    const [had, needs] = [this.runBytes(this.count(leaf)), this.runBytes(count)];
    if (had !== needs) {
      const from = this.blockOf(leaf, 0);
      const to = arena.allocate(needs);
      arena.bytes.copyWithin(to, from, from + Math.min(had, needs));
      arena.release(from, had);
      arena.integers[leaf / 4] = to;
    }
    arena.integers[leaf / 4 + 1] = count;
    // An infinite bias keeps the last block's spare lanes out of every shortlist.
    const last = this.blockOf(leaf, count) / 4;
    if (count % BLOCK_POINTS > 0)
      arena.floats.fill(Number.POSITIVE_INFINITY, last + (count % BLOCK_POINTS), last + BLOCK_POINTS);
  }
}

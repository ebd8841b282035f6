// One query's search, as it goes from page to page.
import { addByteProducts, sumIntegers } from '../../../linear/assembly/simd/lanes';
import { offerToHeap, pack, selectLeast } from '../../../linear/assembly/simd/selection';
import { holdsPoints, MIDDLE_LEVEL, PLANE_STRIDE, POINT_OFFSET, ROW_LEVELS, ROW_SCALE } from './page';

const MOST_LENGTH = 4096;
const DIMENSIONS = memory.data(MOST_LENGTH * 8, 64);
/** Read from memory, because V8 builds a vector constant anew at each use, in three instructions. */
const LEVEL_MASK = memory.data<u8>([3]);
const POINT_MASK = memory.data<u8>([15]);
const FIELD_BYTES: usize = 64;
const PLANE_LIST_BYTES: usize = 1024;

export function bytesOfSearch(length: usize, capacity: usize): usize {
  return FIELD_BYTES + PLANE_LIST_BYTES + length + (capacity << 3);
}

/** Its fields are followed by the list of planes that vote, the query in bytes, and a max-heap of the nearest so far. */
@unmanaged
export class Search {
  length: usize;
  voters: usize;
  /** The votes that let enough points through on the last page, and so the first guess for the next. */
  leastVotes: i32;
  step: f32;
  roundedSum: f32;
  count: i32;
  capacity: i32;

  get planes(): usize {
    return changetype<usize>(this) + FIELD_BYTES;
  }

  get rounded(): usize {
    return this.planes + PLANE_LIST_BYTES;
  }

  get heap(): usize {
    return this.rounded + this.length;
  }

  start(length: usize, voters: usize, capacity: i32): void {
    this.length = length;
    this.voters = voters;
    this.leastVotes = ((voters as f32) / 2 + sqrt(voters as f32)) as i32;
    this.count = 0;
    this.capacity = capacity;
  }

  chooseVoters(turned: usize): void {
    this.choosePlanes(turned, -1, this.planes);
    this.choosePlanes(turned, 1, this.planes + 4);
  }

  /** Scores a point by its row: its squared distance, less the query's squared norm. */
  offer(row: usize, id: i32): void {
    const product = holdsPoints ? inline.always(this.timesPoint(row)) : inline.always(this.timesLevels(row));
    const item = pack(load<f32>(row) - 2 * this.step * load<f32>(row, ROW_SCALE) * product, id);
    if (this.count < this.capacity || item < load<i64>(this.heap))
      this.count = offerToHeap(this.heap, this.count, this.capacity, item);
  }

  private timesPoint(row: usize): f32 {
    const mask = v128.load8_splat(POINT_MASK);
    const heap = this.heap;
    let front = i32x4.splat(0);
    let back = front;
    for (let at = row + ROW_LEVELS, query = this.rounded; query < heap; at += 16, query += 32) {
      const levels = v128.load(at);
      front = addByteProducts(v128.load(query), v128.and(levels, mask), front);
      back = addByteProducts(v128.load(query, 16), v128.and(i16x8.shr_u(levels, 4), mask), back);
    }
    return (sumIntegers(i32x4.add(front, back)) as f32) - POINT_OFFSET * this.roundedSum;
  }

  private timesLevels(row: usize): f32 {
    const mask = v128.load8_splat(LEVEL_MASK);
    const heap = this.heap;
    let front = i32x4.splat(0);
    let back = front;
    for (let at = row + ROW_LEVELS, query = this.rounded; query < heap; at += 16, query += 64) {
      const levels = v128.load(at);
      front = addByteProducts(v128.load(query), v128.and(levels, mask), front);
      back = addByteProducts(v128.load(query, 16), v128.and(i16x8.shr_u(levels, 2), mask), back);
      front = addByteProducts(v128.load(query, 32), v128.and(i16x8.shr_u(levels, 4), mask), front);
      back = addByteProducts(v128.load(query, 48), v128.and(i16x8.shr_u(levels, 6), mask), back);
    }
    return (sumIntegers(i32x4.add(front, back)) as f32) - MIDDLE_LEVEL * this.roundedSum;
  }

  /** Half of the voters are the query's strongest dimensions of one sign. They take every other place of the list. */
  private choosePlanes(query: usize, sign: f32, list: usize): void {
    for (let at: usize = 0; at < this.length; at++)
      store<i64>(DIMENSIONS + (at << 3), pack(-sign * load<f32>(query + (at << 2)), (at * PLANE_STRIDE) as i32));
    selectLeast(DIMENSIONS, this.length as i32, (this.voters >> 1) as i32);
    for (let at: usize = 0; at < this.voters << 2; at += 8) store<u32>(list + at, load<u32>(DIMENSIONS + at));
  }

  /** `query` is turned, unless the rows hold lattice points. */
  round(query: usize): void {
    let largest: f32 = 1e-30;
    for (let at: usize = 0; at < this.length; at++) largest = max(largest, abs(load<f32>(query + (at << 2))));
    this.step = largest / 127;
    this.roundedSum = 0;
    for (let at: usize = 0; at < this.length; at++) {
      const value = nearest(load<f32>(query + (at << 2)) / this.step);
      store<i8>(this.rounded + at, value as i32);
      this.roundedSum += value;
    }
  }
}

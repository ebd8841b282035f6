// The sieve's kernel. A search is `ask`, then `sift` for each page and `offer` for single points, then `finish`.
// ../kernel.ts declares these functions for their callers.
import { sortHeap } from '../../linear/assembly/simd/selection';
import { chooseRows, holdsPoints, inUse, PAGE_POINTS, rowOf, setBit } from './steps/page';
import { bytesOfSearch, Search } from './steps/search';
import { turn, writeLevels, writePoint, writeSigns } from './steps/signature';
import { countVotes, listMarked, markVoted } from './steps/votes';

const SLOTS = memory.data((PAGE_POINTS << 2) as i32, 64);
const TOUCHED = memory.data(4);

let length: usize = 0;
let centre: usize = 0;

/** Sets the vectors' padded length, the address of their centre, and whether they are lattice points. */
export function configure(paddedLength: usize, centreAddress: usize, points: bool): void {
  chooseRows(points);
  length = paddedLength;
  centre = centreAddress;
}

export function pagePoints(): usize {
  return PAGE_POINTS;
}

export function pageBytes(): usize {
  return rowOf(0, length, PAGE_POINTS);
}

export function searchBytes(capacity: usize): usize {
  return bytesOfSearch(length, capacity);
}

export function has(page: usize, slot: usize): bool {
  return ((load<u8>(inUse(page, length) + (slot >> 3)) >> ((slot & 7) as u8)) & 1) as bool;
}

export function write(page: usize, slot: usize, vector: usize): void {
  if (holdsPoints) writePoint(rowOf(page, length, slot), length, vector);
  turn(vector, centre, length);
  if (!holdsPoints) writeLevels(rowOf(page, length, slot), length, vector);
  writeSigns(page, length, slot, vector);
}

export function erase(page: usize, slot: usize): void {
  setBit(inUse(page, length), slot, false);
}

/** `voters` is a multiple of 16 below 256. The search keeps the nearest `capacity` points. */
export function ask(address: usize, query: usize, voters: usize, capacity: i32): void {
  const search = changetype<Search>(address);
  search.start(length, voters, capacity);
  if (holdsPoints) search.round(query);
  turn(query, centre, length);
  if (!holdsPoints) search.round(query);
  search.chooseVoters(query);
}

export function offer(search: usize, page: usize, slot: usize, id: i32): void {
  changetype<Search>(search).offer(rowOf(page, length, slot), id);
}

/** Offers the points of a page that have the most votes: `quota` to twice as many, or more where they tie. */
export function sift(address: usize, page: usize, firstId: i32, quota: i32): void {
  const search = changetype<Search>(address);
  countVotes(page, search.planes, search.voters);
  const among = inUse(page, length);
  let count = markVoted(among, search.leastVotes);
  while (count > 2 * quota) count = markVoted(among, ++search.leastVotes);
  while (count < quota && search.leastVotes > 0) count = markVoted(among, --search.leastVotes);
  listMarked(SLOTS);

  const end = SLOTS + ((count as usize) << 2);
  // WebAssembly cannot prefetch. Reading each row's cache lines in a tight loop lets the misses overlap all the same.
  let touched = 0;
  for (let at = SLOTS; at < end; at += 4) {
    const row = rowOf(page, length, load<u32>(at));
    touched += load<i32>(row) + load<i32>(row + (length >> 3)) + load<i32>(row + (length >> 2));
  }
  store<i32>(TOUCHED, touched);
  for (let at = SLOTS; at < end; at += 4) offer(address, page, load<u32>(at), firstId + load<i32>(at));
}

/** Writes the ids kept, nearest first, over the start of the search, and returns how many there are. */
export function finish(search: usize): i32 {
  const heap = changetype<Search>(search).heap;
  const count = changetype<Search>(search).count;
  sortHeap(heap, count);
  for (let at: usize = 0; at < (count as usize); at++) store<i32>(search + (at << 2), load<i32>(heap + (at << 3)));
  return count;
}

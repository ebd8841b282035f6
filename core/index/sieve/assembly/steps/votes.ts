// Counting the signs in which each point of a page agrees with a query. The counts are bit-sliced: a vector holds one
// binary digit of 128 counts, so a carry-save adder of five instructions takes in a plane for all of them.
import { PLANE_BYTES } from './page';

/** The eight digits of each 128 counts lie together, the lowest first. */
const COUNT_BYTES: usize = 128;
const COUNTS = memory.data((PLANE_BYTES << 3) as i32, 64);
const ADDED = memory.data(COUNT_BYTES as i32, 64);
const MARKS = memory.data(PLANE_BYTES as i32, 64);
const WORDS = memory.data((PLANE_BYTES >> 1) as i32, 64);
/** Read from memory, because V8 builds a vector constant anew at each use. */
const ALL_SET = memory.data<u8>([255]);

function carryOf(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(v128.xor(a, b), c));
}

function digitOf(a: v128, b: v128, c: v128): v128 {
  return v128.xor(v128.xor(a, b), c);
}

/** Adds one vector to the digit at `at`, and returns the carry. So do the next three. */
function addOne(at: usize, carry: v128): v128 {
  const digit = v128.load(at);
  v128.store(at, v128.xor(digit, carry));
  return v128.and(digit, carry);
}

function addTwo(at: usize, a: v128, b: v128): v128 {
  const digit = v128.load(at);
  v128.store(at, inline.always(digitOf(a, b, digit)));
  return inline.always(carryOf(a, b, digit));
}

/** Four of the listed planes, read from `bits` on. Where the query is negative, a clear bit is the vote. */
function addFour(counts: usize, bits: usize, planes: usize, allSet: v128): v128 {
  const ones = v128.load(counts);
  const a = v128.xor(v128.load(bits + load<u32>(planes)), allSet);
  const b = v128.load(bits + load<u32>(planes, 4));
  const c = v128.xor(v128.load(bits + load<u32>(planes, 8)), allSet);
  const d = v128.load(bits + load<u32>(planes, 12));
  const between = inline.always(digitOf(a, b, ones));
  v128.store(counts, inline.always(digitOf(c, d, between)));
  return inline.always(addTwo(counts + 16, inline.always(carryOf(a, b, ones)), inline.always(carryOf(c, d, between))));
}

function addEight(counts: usize, bits: usize, planes: usize, allSet: v128): v128 {
  const front = inline.always(addFour(counts, bits, planes, allSet));
  return inline.always(addTwo(counts + 32, front, inline.always(addFour(counts, bits, planes + 16, allSet))));
}

/** `planes` lists the offsets of `voters` planes, a multiple of 16: in turn one where the query is negative and positive. */
export function countVotes(page: usize, planes: usize, voters: usize): void {
  const allSet = v128.load8_splat(ALL_SET);
  memory.fill(COUNTS, 0, PLANE_BYTES << 3);
  for (let list = planes; list < planes + (voters << 2); list += 64) {
    for (let bits = page, counts = COUNTS; bits < page + PLANE_BYTES; bits += 16, counts += COUNT_BYTES) {
      const front = inline.always(addEight(counts, bits, list, allSet));
      let carry = inline.always(addTwo(counts + 48, front, inline.always(addEight(counts, bits, list + 32, allSet))));
      carry = inline.always(addOne(counts + 64, carry));
      carry = inline.always(addOne(counts + 80, carry));
      carry = inline.always(addOne(counts + 96, carry));
      inline.always(addOne(counts + 112, carry));
    }
  }
}

/** What is carried out of four digits of a sum. */
function carryThroughFour(a: usize, b: usize, carry: v128): v128 {
  const first = inline.always(carryOf(v128.load(a), v128.load(b), carry));
  const second = inline.always(carryOf(v128.load(a, 16), v128.load(b, 16), first));
  const third = inline.always(carryOf(v128.load(a, 32), v128.load(b, 32), second));
  return inline.always(carryOf(v128.load(a, 48), v128.load(b, 48), third));
}

/** Marks those of the plane `among` that have `least` votes or more, and returns how many. */
export function markVoted(among: usize, least: i32): i32 {
  // A count is that large if adding this and one more to it overflows.
  const added = 255 - least;
  for (let digit = 0; digit < 8; digit++) v128.store(ADDED + (digit << 4), i32x4.splat(-((added >> digit) & 1)));
  const allSet = v128.load8_splat(ALL_SET);
  let marked: u64 = 0;
  for (let at: usize = 0, counts = COUNTS; at < PLANE_BYTES; at += 16, counts += COUNT_BYTES) {
    const low = inline.always(carryThroughFour(counts, ADDED, allSet));
    const marks = v128.and(inline.always(carryThroughFour(counts + 64, ADDED + 64, low)), v128.load(among + at));
    v128.store(MARKS + at, marks);
    marked += popcnt(i64x2.extract_lane(marks, 0)) + popcnt(i64x2.extract_lane(marks, 1));
  }
  return marked as i32;
}

/**
 * Lists the marked slots at `slots`. They are few and scattered, so a branch on each would mostly be guessed wrong.
 * Instead each round takes one mark from every word that still has any.
 */
export function listMarked(slots: usize): void {
  let end = WORDS;
  for (let word: usize = 0; word < PLANE_BYTES; word += 8) {
    store<u32>(end, word);
    end += usize(load<u64>(MARKS + word) !== 0) << 2;
  }
  while (end > WORDS) {
    const last = end;
    end = WORDS;
    for (let at = WORDS; at < last; at += 4, slots += 4) {
      const word = load<u32>(at);
      const marks = load<u64>(MARKS + word);
      const rest = marks & (marks - 1);
      store<u32>(slots, (word << 3) + (ctz(marks) as u32));
      store<u64>(MARKS + word, rest);
      store<u32>(end, word);
      end += usize(rest !== 0) << 2;
    }
  }
}

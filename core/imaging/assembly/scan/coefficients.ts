// Reads the coefficients of a baseline JPEG, a row of MCUs at a time. The tables are described in
// ../../half-size/code-tables.ts, and the bits are held as in ../block-means.ts.
import { isUsedUp, passRestart, seek, unstuff } from './intervals';

const QUICK_SHIFT: u64 = 53;
const FULL_SHIFT: u64 = 48;
/** Offsets in bytes of a table's look-ups for codes without their values. */
const SHORT = 8192;
const LONG = 16384;
const END_OF_BLOCK: u32 = 128;

/** Offsets in bytes within the record of one block of an MCU. */
const DC_TABLE = 0;
const AC_TABLE = 4;
const PREDICTOR = 8;
const PLACE = 12;
const PLACE_ACROSS = 16;
const RECORD = 20;

let end: usize = 0;
let top: usize = 0;
let bottom: usize = 0;
let interval: u32 = 0;
let intervals: u32 = 0;
let leftInInterval: u32 = 0;
let heldBits: u64 = 0;
let heldValid: u32 = 0;
let heldNext: usize = 0;

/** The scan lies between `start` and `stop`, and ends with a marker. `scratchTop` has as many bytes below it, and a margin. */
export function beginScan(start: usize, stop: usize, scratchTop: usize, restartInterval: u32): void {
  seek(start);
  end = stop;
  top = scratchTop;
  interval = restartInterval;
  intervals = 0;
  leftInInterval = 0;
}

export function isAtEnd(): bool {
  return isUsedUp(heldBits, heldValid, heldNext, bottom);
}

function beginInterval(blocks: usize, blocksEnd: usize): bool {
  if (intervals > 0 && !(isAtEnd() && passRestart(end, intervals - 1))) return false;
  intervals++;
  leftInInterval = interval;
  bottom = unstuff(end, top);
  heldBits = load<u64>(top - 8);
  heldValid = 56;
  heldNext = top - 15;
  for (let block = blocks; block < blocksEnd; block += RECORD) store<i32>(<usize>load<u32>(block, PREDICTOR), 0);
  return true;
}

function quick(table: usize, bits: u64): usize {
  return table + ((<usize>(bits >> QUICK_SHIFT)) << 2);
}

function codeAt(table: usize, bits: u64): u32 {
  const entry = load<u32>(quick(table, bits), SHORT);
  return entry ? entry : load<u32>(table + ((<usize>(bits >> FULL_SHIFT)) << 2), LONG);
}

/** A value whose top bit is clear stands for a negative number. */
function signedValue(code: u32, bits: u64): i32 {
  const ones = <i32>(code >> 16);
  const value = <i32>rotl<u64>(bits, code) & ones;
  return value - (ones & ((value + value - ones) >> 31));
}

/** Stores an entry's value, and returns its position. */
function place(entry: u32, position: u32, block: usize, order: usize): u32 {
  position += (entry >> 8) & 255;
  store<i16>(block + load<u8>(order + position), entry >> 16);
  return position;
}

/**
 * `order` has, for each position in the file's order, the coefficient's offset in bytes. A refill lasts for a code with
 * its value, of 27 bits at most, an entry of 11, and the index of the next.
 */
function readBlock(record: usize, block: usize, order: usize): bool {
  let bits = heldBits | (load<u64>(heldNext) >> heldValid);
  let next = heldNext - <usize>((63 - heldValid) >> 3);
  let valid = heldValid | 56;

  let entry = codeAt(load<u32>(record, DC_TABLE), bits);
  if (entry === 0) return false;
  const predictor = <usize>load<u32>(record, PREDICTOR);
  const mean = load<i32>(predictor) + signedValue(entry, bits);
  store<i32>(predictor, mean);
  store<i16>(block, mean);
  bits <<= entry;
  valid -= entry & 63;

  const table = <usize>load<u32>(record, AC_TABLE);
  let position: u32 = 0;
  do {
    // The look-up needs only bits that are there already, so it does not wait for the refill.
    entry = load<u32>(quick(table, bits));
    bits |= load<u64>(next) >> valid;
    next -= <usize>((63 - valid) >> 3);
    valid |= 56;
    if (entry === 0) {
      entry = codeAt(table, bits);
      if (entry === 0) return false;
      entry = (entry & 0xffff) | (signedValue(entry, bits) << 16);
    }
    position = place(entry, position, block, order);
    bits <<= entry;
    valid -= entry & 63;
    if (position >= 63) break;

    entry = load<u32>(quick(table, bits));
    if (entry === 0) continue;
    position = place(entry, position, block, order);
    bits <<= entry;
    valid -= entry & 63;
  } while (position < 63);
  heldBits = bits;
  heldValid = valid;
  heldNext = next;
  return position === 63 || position >= END_OF_BLOCK;
}

/** Writes the next `columns` MCUs into zeroed blocks of 64 i16. False if they are unsound. */
export function readRow(blocks: usize, blockCount: u32, columns: u32, order: usize): bool {
  const blocksEnd = blocks + <usize>blockCount * RECORD;
  for (let column: u32 = 0; column < columns; column++, leftInInterval--) {
    if (leftInInterval === 0 && !beginInterval(blocks, blocksEnd)) return false;
    for (let record = blocks; record < blocksEnd; record += RECORD) {
      const block = <usize>(load<u32>(record, PLACE) + column * load<u32>(record, PLACE_ACROSS));
      if (!readBlock(record, block, order)) return false;
    }
    if (heldNext + 8 + <usize>(heldValid >> 3) < bottom) return false;
  }
  return true;
}

// Reads the mean of each 8 × 8 block of a baseline JPEG and steps over everything else. The tables are described in
// ../block-means/skip-tables.ts.
import { toBytes } from './pixel/bytes';
import { isUsedUp, passRestart, seek, unstuff } from './scan/intervals';

const QUICK_SHIFT: u64 = 52;
const FULL_SHIFT: u64 = 48;
/** Offsets in bytes within one Huffman table's look-ups. */
const SEVERAL = 0;
const ONE = 8192;
const FULL = 16384;
const END_OF_BLOCK: u32 = 128;

/** Offsets in bytes within the record of one block of an MCU. */
const DC_TABLE = 0;
const AC_TABLE = 4;
const PREDICTOR = 8;
const STEP = 12;
const PLACE = 16;
const PLACE_ACROSS = 20;
const PLACE_DOWN = 24;
const RECORD = 28;

/** Each interval of the last scan ended where its data did. */
let exact = true;

/** The address of the entry for the next 12 bits. */
function quick(table: usize, bits: u64): usize {
  return table + ((<usize>(bits >> QUICK_SHIFT)) << 1);
}

/** The entry for the one code that comes next. */
function single(table: usize, bits: u64): u32 {
  const entry = <u32>load<u16>(quick(table, bits), ONE);
  return entry ? entry : <u32>load<u16>(table + ((<usize>(bits >> FULL_SHIFT)) << 1), FULL);
}

/**
 * Decodes `count` MCUs from number `first` on, out of the bytes from `top` down to `bottom`. False if they are unsound.
 * `bits` has `valid` unread bits on top. A refill brings them to 56 or more, which lasts for two entries of at most 22
 * and the index of a third; it is written out each time, since a function could not keep the three in registers.
 */
function readInterval(
  top: usize,
  bottom: usize,
  blocks: usize,
  blocksEnd: usize,
  first: u32,
  count: u32,
  columns: u32,
): bool {
  let bits = load<u64>(top - 8);
  let valid: u32 = 56;
  let next = top - 15;
  let column = first % columns;
  let row = first / columns;
  for (; count > 0; count--) {
    for (let block = blocks; block < blocksEnd; block += RECORD) {
      bits |= load<u64>(next) >> valid;
      next -= <usize>((63 - valid) >> 3);
      valid |= 56;
      const dc = single(load<u32>(block, DC_TABLE), bits);
      if (dc === 0) return false;
      const ones = (1 << (<i32>(dc >> 8))) - 1;
      const value = <i32>rotl<u64>(bits, dc) & ones;
      bits <<= dc;
      valid -= dc & 63;
      // A value whose top bit is clear stands for a negative difference.
      const predictor = <usize>load<u32>(block, PREDICTOR);
      const mean = load<i32>(predictor) + value - (ones & ((value + value - ones) >> 31));
      store<i32>(predictor, mean);
      const level = ((mean * load<i32>(block, STEP) + 4) >> 3) + 128;
      const place =
        load<u32>(block, PLACE) + column * load<u32>(block, PLACE_ACROSS) + row * load<u32>(block, PLACE_DOWN);
      store<u8>(<usize>place, min(255, max(0, level)));

      const ac = <usize>load<u32>(block, AC_TABLE);
      let position: u32 = 1;
      do {
        let entry: usize;
        let skipped: u32;
        while (true) {
          // The look-up needs only bits that are there already, so it does not wait for the refill.
          entry = quick(ac, bits);
          bits |= load<u64>(next) >> valid;
          next -= <usize>((63 - valid) >> 3);
          valid |= 56;
          skipped = load<u8>(entry, SEVERAL);
          position += load<u8>(entry, SEVERAL + 1);
          if (position >= 64) break;
          bits <<= skipped;
          valid -= skipped;

          entry = quick(ac, bits);
          skipped = load<u8>(entry, SEVERAL);
          position += load<u8>(entry, SEVERAL + 1);
          if (position >= 64) break;
          bits <<= skipped;
          valid -= skipped;
        }
        if (<u32>(position - END_OF_BLOCK < 64) | <u32>(position === 64)) {
          bits <<= skipped;
          valid -= skipped;
          break;
        }
        // The codes ran on into the next block, or the first is long: take that one alone.
        const code = single(ac, bits);
        position += (code >> 8) - load<u8>(entry, SEVERAL + 1);
        if (code === 0 || position - 65 < END_OF_BLOCK - 65) return false;
        bits <<= code;
        valid -= code & 63;
        bits |= load<u64>(next) >> valid;
        next -= <usize>((63 - valid) >> 3);
        valid |= 56;
      } while (position < 64);
    }
    if (next + 8 + <usize>(valid >> 3) < bottom) return false;
    if (++column === columns) {
      column = 0;
      row++;
    }
  }
  if (!isUsedUp(bits, valid, next, bottom)) exact = false;
  return true;
}

export function wasExact(): bool {
  return exact;
}

/** The scan lies between `start` and `end`, and ends with a marker. `scratchTop` has as many bytes below it, and a margin. */
export function readScan(
  start: usize,
  end: usize,
  scratchTop: usize,
  blocks: usize,
  blockCount: u32,
  columns: u32,
  total: u32,
  interval: u32,
): bool {
  const blocksEnd = blocks + <usize>blockCount * RECORD;
  seek(start);
  exact = true;
  for (let first: u32 = 0, restarts: u32 = 0; first < total; first += interval, restarts++) {
    const bottom = unstuff(end, scratchTop);
    for (let block = blocks; block < blocksEnd; block += RECORD) store<i32>(<usize>load<u32>(block, PREDICTOR), 0);
    if (!readInterval(scratchTop, bottom, blocks, blocksEnd, first, min(interval, total - first), columns))
      return false;
    if (first + interval < total && !passRestart(end, restarts)) return false;
  }
  return true;
}

/** What the chroma at `at` adds to red, green and blue (JFIF). */
function tint(blues: usize, reds: usize, at: usize): v128 {
  const blue = f32x4.mul(f32x4.splat(<f32>(<i32>load<u8>(blues + at) - 128)), f32x4(0, -0.344136, 1.772, 0));
  return f32x4.relaxed_madd(f32x4.splat(<f32>(<i32>load<u8>(reds + at) - 128)), f32x4(1.402, -0.714136, 0, 0), blue);
}

function mix(a: v128, b: v128, share: f32): v128 {
  return f32x4.relaxed_madd(f32x4.sub(b, a), f32x4.splat(share), a);
}

/** One chroma sample covers `across` × `down` of luma, and is interpolated linearly. `tints` is scratch space. */
export function toRgb(
  luma: usize,
  blues: usize,
  reds: usize,
  columns: i32,
  across: i32,
  down: i32,
  tints: usize,
  target: usize,
  width: i32,
  height: i32,
): void {
  const lastRow = (height - 1) / down;
  const scale: f32 = 1 / <f32>across;
  for (let y = 0; y < height; y++, luma += <usize>(columns * across)) {
    const place = max<f32>(0, (<f32>y + 0.5) / <f32>down - 0.5);
    const upper = <usize>(<i32>place * columns);
    const lower = <usize>(min(lastRow, <i32>place + 1) * columns);
    // With the first and the last repeated on either side.
    for (let column = -1; column <= columns; column++) {
      const at = <usize>min(columns - 1, max(0, column));
      const mixed = mix(tint(blues, reds, upper + at), tint(blues, reds, lower + at), place - floor(place));
      v128.store(tints + ((<usize>(column + 1)) << 4), mixed);
    }
    for (let phase = 0; phase < across; phase++) {
      const offset = (<f32>phase + 0.5) * scale + 0.5;
      const share = offset - floor(offset);
      let from = tints + ((<usize>(<i32>offset)) << 4);
      for (let x = phase; x < width; x += across, from += 16) {
        const grey = f32x4.convert_i32x4_s(i32x4.splat(<i32>load<u8>(luma + <usize>x)));
        const pixel = toBytes(f32x4.add(grey, mix(v128.load(from), v128.load(from, 16), share)));
        const to = target + <usize>(y * width + x) * 3;
        v128.store16_lane(to, pixel, 0);
        v128.store8_lane(to, pixel, 2, 2);
      }
    }
  }
}

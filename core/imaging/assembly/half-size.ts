// A baseline JPEG at half its size, and single blocks of it in full. A block's coefficients are stored column by column.
import { toBytes } from './pixel/bytes';

export { beginScan, isAtEnd, readRow } from './scan/coefficients';

const BLOCK_BYTES: usize = 128;
/** Samples count in these parts of a level. */
const PARTS: f32 = 32;

function weigh(row: v128, weights: usize): v128 {
  return i16x8.relaxed_q15mulr_s(row, v128.load(weights));
}

/** From eight frequencies to `count` samples, in each of eight lanes. Odd cosines are opposite at the two ends. */
function synthesise(rows: usize, basis: usize, count: i32, out: usize, stride: usize): void {
  const zero = v128.load(rows);
  const one = v128.load(rows, 16);
  const two = v128.load(rows, 32);
  const three = v128.load(rows, 48);
  const four = v128.load(rows, 64);
  const five = v128.load(rows, 80);
  const six = v128.load(rows, 96);
  const seven = v128.load(rows, 112);
  for (let last = out + <usize>(count - 1) * stride; out < last; out += stride, last -= stride, basis += 128) {
    const even = i16x8.add(
      i16x8.add(weigh(zero, basis), weigh(two, basis + 32)),
      i16x8.add(weigh(four, basis + 64), weigh(six, basis + 96)),
    );
    const odd = i16x8.add(
      i16x8.add(weigh(one, basis + 16), weigh(three, basis + 48)),
      i16x8.add(weigh(five, basis + 80), weigh(seven, basis + 112)),
    );
    v128.store(out, i16x8.add(even, odd));
    v128.store(last, i16x8.sub(even, odd));
  }
}

/** Eight rows of eight, in place. */
function transpose(rows: usize): void {
  const a = v128.shuffle<i16>(v128.load(rows), v128.load(rows, 16), 0, 8, 1, 9, 2, 10, 3, 11);
  const b = v128.shuffle<i16>(v128.load(rows), v128.load(rows, 16), 4, 12, 5, 13, 6, 14, 7, 15);
  const c = v128.shuffle<i16>(v128.load(rows, 32), v128.load(rows, 48), 0, 8, 1, 9, 2, 10, 3, 11);
  const d = v128.shuffle<i16>(v128.load(rows, 32), v128.load(rows, 48), 4, 12, 5, 13, 6, 14, 7, 15);
  const e = v128.shuffle<i16>(v128.load(rows, 64), v128.load(rows, 80), 0, 8, 1, 9, 2, 10, 3, 11);
  const f = v128.shuffle<i16>(v128.load(rows, 64), v128.load(rows, 80), 4, 12, 5, 13, 6, 14, 7, 15);
  const g = v128.shuffle<i16>(v128.load(rows, 96), v128.load(rows, 112), 0, 8, 1, 9, 2, 10, 3, 11);
  const h = v128.shuffle<i16>(v128.load(rows, 96), v128.load(rows, 112), 4, 12, 5, 13, 6, 14, 7, 15);
  storeTwoRows(rows, v128.shuffle<i32>(a, c, 0, 4, 1, 5), v128.shuffle<i32>(e, g, 0, 4, 1, 5));
  storeTwoRows(rows + 32, v128.shuffle<i32>(a, c, 2, 6, 3, 7), v128.shuffle<i32>(e, g, 2, 6, 3, 7));
  storeTwoRows(rows + 64, v128.shuffle<i32>(b, d, 0, 4, 1, 5), v128.shuffle<i32>(f, h, 0, 4, 1, 5));
  storeTwoRows(rows + 96, v128.shuffle<i32>(b, d, 2, 6, 3, 7), v128.shuffle<i32>(f, h, 2, 6, 3, 7));
}

function storeTwoRows(rows: usize, lefts: v128, rights: v128): void {
  v128.store(rows, v128.shuffle<i64>(lefts, rights, 0, 2));
  v128.store(rows, v128.shuffle<i64>(lefts, rights, 1, 3), 16);
}

/**
 * Turns `count` blocks, side by side, into `across` × `down` samples each, where either is 4 or 8. Up to four more are
 * written after each line. `steps` and the bases are described in ../half-size/bases.ts.
 */
export function transformBlocks(
  blocks: usize,
  count: i32,
  steps: usize,
  basisAcross: usize,
  across: i32,
  basisDown: usize,
  down: i32,
  scratch: usize,
  out: usize,
  stride: usize,
): void {
  const turned = scratch + BLOCK_BYTES;
  for (; count > 0; count--, blocks += BLOCK_BYTES, out += <usize>across * 2) {
    for (let at: usize = 0; at < BLOCK_BYTES; at += 32) {
      v128.store(scratch + at, i16x8.mul(v128.load(blocks + at), v128.load(steps + at)));
      v128.store(scratch + at, i16x8.mul(v128.load(blocks + at, 16), v128.load(steps + at, 16)), 16);
    }
    synthesise(scratch, basisAcross, across, turned, 16);
    transpose(turned);
    synthesise(turned, basisDown, down, out, stride);
  }
}

/** As `synthesise` for four samples. The mean of two pixels has nothing of frequency 4, and 2 and 6 mirror again. */
function synthesiseFour(
  zero: v128,
  one: v128,
  two: v128,
  three: v128,
  five: v128,
  six: v128,
  seven: v128,
  basis: usize,
  out: usize,
  stride: usize,
): void {
  const level = weigh(zero, basis);
  const bow = i16x8.add(weigh(two, basis + 32), weigh(six, basis + 96));
  const outerOdd = i16x8.add(
    i16x8.add(weigh(one, basis + 16), weigh(three, basis + 48)),
    i16x8.add(weigh(five, basis + 80), weigh(seven, basis + 112)),
  );
  const innerOdd = i16x8.add(
    i16x8.add(weigh(one, basis + 144), weigh(three, basis + 176)),
    i16x8.add(weigh(five, basis + 208), weigh(seven, basis + 240)),
  );
  v128.store(out, i16x8.add(i16x8.add(level, bow), outerOdd));
  v128.store(out + stride, i16x8.add(i16x8.sub(level, bow), innerOdd));
  v128.store(out + 2 * stride, i16x8.sub(i16x8.sub(level, bow), innerOdd));
  v128.store(out + 3 * stride, i16x8.sub(i16x8.add(level, bow), outerOdd));
}

function scaled(block: usize, steps: usize, column: usize): v128 {
  return i16x8.mul(v128.load(block + column * 16), v128.load(steps + column * 16));
}

/** As `transformBlocks` for 4 × 4 samples, which is most blocks. Two share the second pass, so one more may be read. */
export function halveBlocks(
  blocks: usize,
  count: i32,
  steps: usize,
  basisAcross: usize,
  basisDown: usize,
  scratch: usize,
  out: usize,
  stride: usize,
): void {
  for (; count > 0; count -= 2, out += 16) {
    for (let to = scratch; to < scratch + BLOCK_BYTES; to += 64, blocks += BLOCK_BYTES) {
      synthesiseFour(
        scaled(blocks, steps, 0),
        scaled(blocks, steps, 1),
        scaled(blocks, steps, 2),
        scaled(blocks, steps, 3),
        scaled(blocks, steps, 5),
        scaled(blocks, steps, 6),
        scaled(blocks, steps, 7),
        basisAcross,
        to,
        16,
      );
    }
    transpose(scratch);
    synthesiseFour(
      v128.load(scratch),
      v128.load(scratch, 16),
      v128.load(scratch, 32),
      v128.load(scratch, 48),
      v128.load(scratch, 80),
      v128.load(scratch, 96),
      v128.load(scratch, 112),
      basisDown,
      out,
      stride,
    );
  }
}

function levelsAt(samples: usize, scale: v128): v128 {
  return f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(samples)), scale);
}

function cutOff(levels: v128, white: v128): v128 {
  return f32x4.sub(f32x4.pmax(f32x4.splat(0), f32x4.pmin(white, levels)), levels);
}

/** One line of each plane as floats, `length` long, with red, green and blue kept between black and white (JFIF). */
export function finishLine(lumas: usize, blues: usize, reds: usize, length: i32, factors: usize, out: usize): void {
  const plane = <usize>length * 4;
  const scale = v128.load32_splat(factors);
  const grey = v128.load32_splat(factors, 4);
  const white = v128.load32_splat(factors, 8);
  const reach = v128.load32_splat(factors, 48);
  for (const end = out + plane; out < end; out += 16, lumas += 8, blues += 8, reds += 8) {
    const fromGrey = levelsAt(lumas, scale);
    const luma = f32x4.add(fromGrey, grey);
    const blueness = levelsAt(blues, scale);
    const redness = levelsAt(reds, scale);
    const tint = f32x4.pmax(f32x4.pmax(blueness, redness), f32x4.sub(f32x4.splat(0), f32x4.pmin(blueness, redness)));
    const furthest = f32x4.relaxed_madd(tint, v128.load32_splat(factors, 24), f32x4.abs(fromGrey));
    if (!v128.any_true(f32x4.gt(furthest, reach))) {
      v128.store(out, luma);
      v128.store(out + plane, blueness);
      v128.store(out + 2 * plane, redness);
      continue;
    }
    const lessBlue = f32x4.relaxed_madd(blueness, v128.load32_splat(factors, 16), luma);
    const red = cutOff(f32x4.relaxed_madd(redness, v128.load32_splat(factors, 12), luma), white);
    const green = cutOff(f32x4.relaxed_madd(redness, v128.load32_splat(factors, 20), lessBlue), white);
    const blue = cutOff(f32x4.relaxed_madd(blueness, v128.load32_splat(factors, 24), luma), white);
    let lost = f32x4.mul(red, v128.load32_splat(factors, 28));
    lost = f32x4.relaxed_madd(green, v128.load32_splat(factors, 32), lost);
    lost = f32x4.relaxed_madd(blue, v128.load32_splat(factors, 36), lost);
    v128.store(out, f32x4.add(luma, lost));
    v128.store(out + plane, f32x4.relaxed_madd(f32x4.sub(blue, lost), v128.load32_splat(factors, 40), blueness));
    v128.store(out + 2 * plane, f32x4.relaxed_madd(f32x4.sub(red, lost), v128.load32_splat(factors, 44), redness));
  }
}

/** From eight frequencies to eight samples, in each of eight lanes of floats, rounded after `scale`. */
function synthesiseFinely(rows: usize, basis: usize, scale: f32, out: usize): void {
  for (let sample = 0; sample < 8; sample++, out += 4) {
    for (let half: usize = 0; half < 2; half++) {
      let sum = f32x4.splat(0);
      for (let wave: usize = 0; wave < 8; wave++) {
        const weight = v128.load32_splat(basis + (<usize>sample * 8 + wave) * 4);
        sum = f32x4.relaxed_madd(v128.load(rows + wave * 32 + half * 16), weight, sum);
      }
      const rounded = f32x4.floor(f32x4.relaxed_madd(sum, f32x4.splat(scale), f32x4.splat(0.5)));
      // Written as a column, which turns the block for the other pass.
      const to = out + half * 128;
      v128.store32_lane(to, rounded, 0);
      v128.store32_lane(to, rounded, 1, 32);
      v128.store32_lane(to, rounded, 2, 64);
      v128.store32_lane(to, rounded, 3, 96);
    }
  }
}

/**
 * One block of luma as 8 × 8 RGB pixels, in the colours of the samples at `blues` and `reds`. Like libjpeg, it goes
 * down first and keeps two bits more in between, so that nearly every level is rounded as in a file made by that.
 */
export function renderBlock(
  block: usize,
  steps: usize,
  basis: usize,
  blues: usize,
  reds: usize,
  stride: usize,
  scratch: usize,
  out: usize,
): void {
  for (let at: usize = 0; at < 64; at++) {
    const value = <i32>load<i16>(block + at * 2) * (<i32>load<i16>(steps + at * 2) >> 4);
    store<f32>(scratch + (((at & 7) << 3) + (at >> 3)) * 4, <f32>value);
  }
  synthesiseFinely(scratch, basis, 4, scratch + 256);
  synthesiseFinely(scratch + 256, basis, 1 / <f32>32, scratch);
  for (let at: usize = 0; at < 64; at++, out += 3) {
    const sample = (at >> 4) * stride + (at & 6);
    const blue = f32x4.splat(nearest(<f32>load<i16>(blues + sample) / PARTS));
    const red = f32x4.splat(nearest(<f32>load<i16>(reds + sample) / PARTS));
    const luma = f32x4.splat(min<f32>(255, max<f32>(0, load<f32>(scratch + at * 4) + 128)));
    const tinted = f32x4.relaxed_madd(blue, f32x4(0, -0.344136, 1.772, 0), luma);
    v128.store32_lane(out, toBytes(f32x4.relaxed_madd(red, f32x4(1.402, -0.714136, 0, 0), tinted)), 0);
  }
}

// Blocks of 8 × 8 levels: resampled from a patch by a filter that is given as a table, and turned into cosines.
import { addProduct, sum } from './simd/lanes';

/** The table has this many entries for each pixel of distance. */
const SAMPLES_PER_PIXEL: f64 = 256;
/** The offset in bytes of the weights, after the first source pixel of each of the eight. */
const WEIGHTS = 32;

/** For eight pixels in a line: the first source pixel of each, then each one's weights, with zeros up to `padded`. */
export function fillTaps(
  table: usize,
  entries: i32,
  reach: f64,
  stretch: f64,
  centre: f64,
  step: f64,
  padded: i32,
  out: usize,
): void {
  const taps = <i32>ceil(2 * reach * stretch);
  const scale = SAMPLES_PER_PIXEL / stretch;
  for (let pixel = 0, weights = out + WEIGHTS; pixel < 8; pixel++, weights += padded * 4) {
    const middle = centre + <f64>pixel * step;
    const first = floor(middle - reach * stretch) + 1;
    store<i32>(out + pixel * 4, <i32>first);
    let total: f32 = 0;
    for (let tap = 0; tap < padded; tap++) {
      const place = <i32>(abs(first + <f64>tap - middle) * scale + 0.5);
      const weight: f32 = tap < taps && place < entries ? load<f32>(table + place * 4) : 0;
      store<f32>(weights + tap * 4, weight);
      total += weight;
    }
    for (let tap = 0; tap < padded; tap += 4) {
      v128.store(weights + tap * 4, f32x4.div(v128.load(weights + tap * 4), f32x4.splat(total)));
    }
  }
}

/** The patch has rows of `stride` levels, a multiple of 8, and is finite wherever a padded tap reaches. `row` is scratch. */
export function filterPatch(
  patch: usize,
  stride: i32,
  across: usize,
  tapsAcross: i32,
  down: usize,
  tapsDown: i32,
  row: usize,
  out: usize,
): void {
  for (let y = 0; y < 8; y++) {
    const weights = down + WEIGHTS + y * tapsDown * 4;
    for (let x = 0; x < stride; x += 8) {
      let low = f32x4.splat(0);
      let high = low;
      let source = patch + (load<i32>(down + y * 4) * stride + x) * 4;
      for (let tap = 0; tap < tapsDown; tap++, source += stride * 4) {
        const weight = v128.load32_splat(weights + tap * 4);
        low = addProduct(low, v128.load(source), weight);
        high = addProduct(high, v128.load(source, 16), weight);
      }
      v128.store(row + x * 4, low);
      v128.store(row + x * 4, high, 16);
    }
    for (let x = 0; x < 8; x++, out += 4) {
      const source = row + load<i32>(across + x * 4) * 4;
      const own = across + WEIGHTS + x * tapsAcross * 4;
      let total = f32x4.splat(0);
      for (let tap = 0; tap < tapsAcross; tap += 4) {
        total = addProduct(total, v128.load(source + tap * 4), v128.load(own + tap * 4));
      }
      store<f32>(out, sum(total));
    }
  }
}

/** The product of two matrices of 8 × 8. The first has its rows and its columns these many bytes apart. */
function multiply(left: usize, rowStep: usize, columnStep: usize, right: usize, out: usize): void {
  for (const end = out + 256; out < end; out += 32, left += rowStep) {
    let low = f32x4.splat(0);
    let high = low;
    for (let from = left, row = right; row < right + 256; from += columnStep, row += 32) {
      const factor = v128.load32_splat(from);
      low = addProduct(low, v128.load(row), factor);
      high = addProduct(high, v128.load(row, 16), factor);
    }
    v128.store(out, low);
    v128.store(out, high, 16);
  }
}

/** JPEG's cosine transform of `count` blocks, in place. `scratch` holds one. */
export function transform(blocks: usize, count: i32, basis: usize, scratch: usize): void {
  for (; count > 0; count--, blocks += 256) {
    // Taking the first level out leaves a flat block's other coefficients exactly zero.
    const level = load<f32>(blocks);
    for (let at = blocks; at < blocks + 256; at += 16) v128.store(at, f32x4.sub(v128.load(at), f32x4.splat(level)));
    multiply(blocks, 32, 4, basis, scratch);
    multiply(basis, 4, 32, scratch, blocks);
    // JPEG counts levels from 128.
    store<f32>(blocks, load<f32>(blocks) + 8 * (level - 128));
  }
}

// What blocks of one picture would be, had they been resized from another by an unknown program.
//
// Every usual resampling filter is close to a mixture of a few. The blocks are worked out with each of those, and the
// mixture that comes closest is the prediction. What it leaves over was not in the other picture.
import type { Raster, Region } from '../../base/picture.ts';
import { solveNormal } from '../solve.ts';
import { type Blocks, lumaAt, transform } from './blocks.ts';
import type { Spectrum } from './rounding.ts';

const REACH = 3;
const SAMPLES_PER_PIXEL = 256;

type Kernel = { table: Float32Array; reach: number; widens: boolean };

/** A kernel that `widens` is stretched to the smaller picture's pixels, as careful programs do. */
function kernel(reach: number, shape: (distance: number) => number, widens = true): Kernel {
  const table = Float32Array.from({ length: reach * SAMPLES_PER_PIXEL + 1 }, (_, at) => shape(at / SAMPLES_PER_PIXEL));
  return { table, reach, widens };
}

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));
const catmullRom = (x: number): number => (x < 1 ? (1.5 * x - 2.5) * x * x + 1 : ((2.5 - 0.5 * x) * x - 4) * x + 2);
const spline = (x: number): number => (x < 1 ? (0.5 * x - 1) * x * x + 2 / 3 : (2 - x) ** 3 / 6);
const LANCZOS = kernel(REACH, (x) => sinc(x) * sinc(x / REACH));
const OTHERS = [
  kernel(2, catmullRom),
  kernel(2, spline),
  kernel(1, (x) => 1 - x),
  kernel(0.5, () => 1),
  kernel(1, (x) => 1 - x, false),
];
/** Pixels. The slope of the picture is taken over this distance. */
const NUDGE = 0.1;

/** For eight pixels in a line: the first source pixel of each, and `taps` weights for each. */
interface Taps {
  firsts: Int32Array;
  weights: Float32Array;
  taps: number;
}

function tapsOf({ table, reach, widens }: Kernel, centre: number, step: number): Taps {
  const stretch = widens ? Math.max(1, step) : 1;
  const taps = Math.ceil(2 * reach * stretch);
  const [firsts, weights] = [new Int32Array(8), new Float32Array(8 * taps)];
  for (let pixel = 0; pixel < 8; pixel++) {
    const middle = centre + pixel * step;
    firsts[pixel] = Math.floor(middle - reach * stretch) + 1;
    let sum = 0;
    for (let tap = 0; tap < taps; tap++) {
      const place = Math.round((Math.abs(firsts[pixel] + tap - middle) / stretch) * SAMPLES_PER_PIXEL);
      weights[pixel * taps + tap] = place < table.length ? table[place] : 0;
      sum += weights[pixel * taps + tap];
    }
    for (let tap = 0; tap < taps; tap++) weights[pixel * taps + tap] /= sum;
  }
  return { firsts, weights, taps };
}

/** Filters `lines` lines of `length` values to eight each, and writes them as columns. */
function filterAndTranspose(input: Float32Array, length: number, lines: number, filter: Taps, output: Float32Array) {
  const { firsts, weights, taps } = filter;
  for (let pixel = 0; pixel < 8; pixel++) {
    for (let line = 0, start = firsts[pixel]; line < lines; line++, start += length) {
      let sum = 0;
      for (let tap = 0; tap < taps; tap++) sum += input[start + tap] * weights[pixel * taps + tap];
      output[pixel * lines + line] = sum;
    }
  }
}

/** The blocks' coefficients by Lanczos, by each other kernel, and by Lanczos a little to the right and a little down. */
function resampleBlocks(source: Raster, region: Region, target: Raster, blocks: Blocks): Float32Array[] {
  const stepX = (region.width * source.width) / target.width;
  const stepY = (region.height * source.height) / target.height;
  const margin = Math.ceil(REACH * Math.max(1, stepX, stepY)) + 2;
  const side = Math.ceil(7 * Math.max(stepX, stepY)) + 2 * margin + 2;
  const [patch, half] = [new Float32Array(side * side), new Float32Array(8 * side)];
  const ways: [Kernel, number, number][] = [LANCZOS, ...OTHERS].map((each) => [each, 0, 0]);
  ways.push([LANCZOS, NUDGE, 0], [LANCZOS, 0, NUDGE]);
  const levels = ways.map(() => new Float32Array(64 * blocks.length));
  const within = (at: number, size: number) => Math.max(0, Math.min(size - 1, at));

  for (const [index, block] of blocks.entries()) {
    const x = region.x * source.width + ((block % target.width) + 0.5) * stepX - 0.5;
    const y = region.y * source.height + (Math.floor(block / target.width) + 0.5) * stepY - 0.5;
    const [left, top] = [Math.floor(x) - margin, Math.floor(y) - margin];
    for (let row = 0, at = 0; row < side; row++) {
      const start = within(top + row, source.height) * source.width;
      for (let column = 0; column < side; column++) {
        patch[at++] = lumaAt(source.data, start + within(left + column, source.width));
      }
    }
    for (const [way, [each, right, down]] of ways.entries()) {
      filterAndTranspose(patch, side, side, tapsOf(each, x - left + right, stepX), half);
      filterAndTranspose(half, side, 8, tapsOf(each, y - top + down, stepY), levels[way].subarray(64 * index));
    }
  }
  return levels.map(transform);
}

export interface Prediction {
  /** By the Lanczos filter, which neither softens nor sharpens. */
  plain: Float32Array;
  /** By the filter that comes closest. */
  fitted: Float32Array;
}

/** `region` is the part of `source` that `target` shows, and `own` the spectrum of the target's blocks. */
export function predictBlocks(
  source: Raster,
  region: Region,
  target: Raster,
  blocks: Blocks,
  own: Spectrum,
): Prediction {
  const [plain, ...variants] = resampleBlocks(source, region, target, blocks);
  const terms = variants.map((variant) => variant.map((value, at) => value - plain[at]));
  // What is left of a shift may grow from one edge to the other.
  const [rightward, downward] = terms.slice(-2);
  terms.push(
    rightward.map((slope, at) => slope * ((blocks[at >> 6] % target.width) / target.width - 0.5)),
    downward.map((slope, at) => slope * (blocks[at >> 6] / target.width / target.height - 0.5)),
  );

  const count = terms.length;
  const [system, row] = [new Float64Array(count * (count + 1)), new Float64Array(count + 1)];
  for (let at = 0; at < plain.length; at++) {
    const step = own.steps?.[at & 63] ?? 0;
    // Coefficients that were too faint to survive rounding would pass for blur.
    if ((at & 63) === 0 || Math.max(Math.abs(plain[at]), Math.abs(plain[at] + terms[3][at])) < 0.7 * step) continue;
    for (let term = 0; term < count; term++) row[term] = terms[term][at];
    row[count] = own.values[at] - plain[at];
    const weight = 1 / (1 + step ** 2 / 12);
    for (let term = 0, cell = 0; term < count; term++) {
      for (let other = 0; other <= count; other++) system[cell++] += weight * row[term] * row[other];
    }
  }
  const mixture = solveNormal(system, count, 1);
  const fitted = plain.slice();
  for (const [term, share] of mixture.entries()) {
    for (let at = 0; at < fitted.length; at++) fitted[at] += share * terms[term][at];
  }
  return { plain, fitted };
}

// The numbers by which the kernel turns a block's coefficients into samples.
import { ZIGZAG } from '../containers/jpeg-segments.ts';

const LANES = 8;
const ONE = 2 ** 15;
/** Coefficients are multiplied by this, and the first pass doubles them, so that samples count in 32nds of a level. */
const STEP_SCALE = 16;

const byColumn = (at: number): number => ((at & 7) << 3) | (at >> 3);

/** The cosine of a frequency at one of eight pixels, such that the transform keeps a block's energy. */
function cosine(frequency: number, pixel: number): number {
  return (frequency === 0 ? Math.SQRT1_2 / 2 : 0.5) * Math.cos(((2 * pixel + 1) * frequency * Math.PI) / 16);
}

/**
 * For the first half of `count` samples, each frequency's weight in every lane. Of four samples, each is the mean of
 * two pixels.
 */
export function basisFor(count: number, gain: 1 | 2): Int16Array {
  return Int16Array.from({ length: (count / 2) * 8 * LANES }, (_, at) => {
    const [sample, frequency] = [at >> 6, (at >> 3) & 7];
    const weight =
      count === 8 ? cosine(frequency, sample) : (cosine(frequency, 2 * sample) + cosine(frequency, 2 * sample + 1)) / 2;
    return Math.round(ONE * gain * weight);
  });
}

/** For each pixel, each frequency's weight, of which the first is one. */
export const FINE_BASIS: Float32Array = Float32Array.from(
  { length: 64 },
  (_, at) => Math.sqrt(8) * cosine(at & 7, at >> 3),
);

/** A quantisation table as the kernel takes it. */
export function stepsOf(table: readonly number[]): Int16Array {
  const steps = new Int16Array(64);
  for (const [position, at] of ZIGZAG.entries()) steps[byColumn(at)] = STEP_SCALE * table[position];
  return steps;
}

/**
 * The offset in bytes of each coefficient, in the file's order. The end of a block carries the position 128 further and
 * writes a zero, which goes to the last coefficient, since that cannot have been read yet.
 */
export const ORDER: Uint8Array = Uint8Array.from({ length: 256 }, (_, at) => 2 * byColumn(ZIGZAG[Math.min(at, 63)]));

/**
 * From samples to levels, grey and white; from colour to red, green (twice) and blue; to luma; back to colour; and how far
 * from grey nothing is clipped.
 */
export const COLOUR_FACTORS: Float32Array = Float32Array.of(
  ...[1 / (2 * STEP_SCALE), 128, 255],
  ...[1.402, -0.344136, -0.714136, 1.772],
  ...[0.299, 0.587, 0.114],
  ...[0.564, 0.713],
  127,
);

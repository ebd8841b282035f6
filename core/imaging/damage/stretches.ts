// Where two files of one length differ, and whether one of them holds a lost sector there: a blank, or noise.

export interface Stretch {
  start: number;
  end: number;
}

/** Garbage equals the true byte now and then, and zeros equal true zeros. */
const SAME_STRETCH = 64;
const MOST_STRETCHES = 16;
const MOST_BYTES = 2 ** 18;
const COMPARED_AT_ONCE = 4096;
/** A program that blanks a field in place blanks less. */
const SECTOR = 512;
const MARGIN = 8;
export const SAMPLE = 256;
/** A sample of noise or of compressed data has 162 different bytes, give or take 5. Text and pixels have far fewer. */
const VARIETY_OF_NOISE = 135;

/** Null unless there are a few, and they are a small part of the files. */
export function differingStretches(a: Buffer, b: Buffer): Stretch[] | null {
  if (a.length !== b.length) return null;
  const stretches: Stretch[] = [];
  let count = 0;
  for (let from = 0; from < a.length; from += COMPARED_AT_ONCE) {
    const to = Math.min(a.length, from + COMPARED_AT_ONCE);
    if (a.compare(b, from, to, from, to) === 0) continue;
    for (let at = from; at < to; at++) {
      if (a[at] === b[at]) continue;
      const last = stretches.at(-1);
      if (last && at - last.end < SAME_STRETCH) last.end = at + 1;
      else stretches.push({ start: at, end: at + 1 });
      count++;
    }
    if (stretches.length > MOST_STRETCHES || count > Math.min(MOST_BYTES, a.length / 2)) return null;
  }
  return count > 0 ? stretches : null;
}

function isNoise(file: Buffer, start: number): boolean {
  return new Set(file.subarray(Math.max(0, start), Math.max(0, start + SAMPLE))).size >= VARIETY_OF_NOISE;
}

/** It lies within a sector's worth of the zeros, or the ones, that a drive gives for what it cannot read. */
function isBlank(file: Buffer, { start, end }: Stretch): boolean {
  const filler = file[start];
  let [from, to] = [start, start];
  while (file[from - 1] === filler && start - from < SECTOR) from--;
  while (file[to] === filler && to < end + SECTOR) to++;
  return (filler === 0 || filler === 0xff) && to >= end && to - from >= SECTOR;
}

export function findLostSector(a: Buffer, b: Buffer, stretches: Stretch[]): 'a' | 'b' | null {
  // A lone byte in a black area or in padding lies within a blank too, in the sound file.
  if (stretches.reduce((sum, { start, end }) => sum + end - start, 0) < SAME_STRETCH) return null;
  const [{ start, end }] = stretches;
  const [noisyA, noisyB] = [a, b].map((file) => end - start >= SAMPLE && isNoise(file, start));
  const [blankA, blankB] = [a, b].map((file) => stretches.every((stretch) => isBlank(file, stretch)));
  if (blankA !== blankB) {
    // Noise in the middle of a wider blank is garbage in padding, or in a black area.
    const isAmidBlank = (noisyA || noisyB) && isBlank(blankA ? a : b, { start: start - MARGIN, end: end + MARGIN });
    return blankA === isAmidBlank ? 'b' : 'a';
  }
  // Beside compressed data or busy pixels, noise tells nothing.
  if (noisyA === noisyB || isNoise(a, start - SAMPLE) || isNoise(a, end)) return null;
  return noisyA ? 'a' : 'b';
}

// A fault in a compressed stream spoils the picture from there on, and leaves its beginning as it was.
import type { Raster } from '../../base/picture.ts';
import { resample } from '../resample.ts';

const SIDE = 64;
/** In rows of that grid. Which edge was stored first depends on the orientation. */
const STRIP = 4;
/** The mean difference, in levels, that resizing and saving again leave at this size. */
const MOST_DIFFERENCE = 2.5;
/** Two skies agree too, so the strip must have this many times more detail than difference. */
const LEAST_DETAIL = 2;

const EDGES: ((along: number, inward: number) => number)[] = [
  (along, inward) => inward * SIDE + along,
  (along, inward) => (SIDE - 1 - inward) * SIDE + along,
  (along, inward) => along * SIDE + inward,
  (along, inward) => along * SIDE + SIDE - 1 - inward,
];

/** Whether two pictures of one shape show the very same along one of their edges. */
export function beginAlike(a: Raster, b: Raster): boolean {
  if (Math.abs((a.width * b.height) / (b.width * a.height) - 1) > 0.01) return false;
  const [ofA, ofB] = [a, b].map((raster) => resample(raster, SIDE, SIDE).data);
  return EDGES.some((pixelAt) => {
    let [difference, detail] = [0, 0];
    for (let inward = 0; inward < STRIP; inward++) {
      for (let along = 0; along < SIDE; along++) {
        const [at, further] = [3 * pixelAt(along, inward), 3 * pixelAt((along + STRIP) % SIDE, inward)];
        for (let channel = 0; channel < 3; channel++) {
          difference += Math.abs(ofA[at + channel] - ofB[at + channel]);
          detail += Math.abs(ofA[at + channel] - ofA[further + channel]);
        }
      }
    }
    const samples = 3 * STRIP * SIDE;
    return difference < MOST_DIFFERENCE * samples && detail > LEAST_DETAIL * Math.max(difference, samples);
  });
}

// Which of two decodings of one picture went wrong. At the edge of the area in which they differ, the sound one goes
// on as the picture did, and the other has a seam.
import type { Raster } from '../../base/picture.ts';

/** In standard errors. Less than this is the picture's own texture as often as a seam. */
const CLEAR_SEAM = 2;
/** A pixel or two have too short an edge for that. Nearly all of it must then point one way. */
const SPECK = { longestEdge: 8, agreement: 0.85 };
/** Steps between neighbours are mostly small and sometimes huge, so they are weighed by their logarithm. */
const WEIGHTS = Float32Array.from({ length: 256 }, (_, step) => Math.log(step + 2));

/** For rasters of one size. Null if they are equal. */
export function findSeam(a: Raster, b: Raster): 'a' | 'b' | 'unknown' | null {
  const differs = new Uint8Array(a.width * a.height);
  for (let at = 0; at < a.data.length; at++) if (a.data[at] !== b.data[at]) differs[(at / 3) | 0] = 1;
  if (!differs.includes(1)) return null;

  /** How much larger the step between two pixels is in `a` than in `b`. */
  const excess = (from: number, to: number): number => {
    let sum = 0;
    for (let channel = 0; channel < 3 && to >= 0 && to < differs.length; channel++) {
      const [one, other] = [3 * from + channel, 3 * to + channel];
      sum += WEIGHTS[Math.abs(a.data[one] - a.data[other])] - WEIGHTS[Math.abs(b.data[one] - b.data[other])];
    }
    return sum;
  };
  // Decoders blend a wrong block into its neighbours, so the seam must show one pixel further in as well.
  const depths = [1, 2].map((depth) => ({ depth, sum: 0, squares: 0 }));
  let edge = 0;
  for (const step of [1, a.width]) {
    for (let at = 0; at + step < differs.length; at++) {
      if (differs[at] === differs[at + step]) continue;
      edge++;
      const [outside, inward] = differs[at] ? [at + step, -step] : [at, step];
      for (const total of depths) {
        const term = excess(outside, outside + total.depth * inward);
        total.sum += term;
        total.squares += term * term;
      }
    }
  }
  const [near, far] = depths.map(({ sum, squares }) => sum / Math.sqrt(squares || 1));
  const isClear =
    edge <= SPECK.longestEdge
      ? Math.abs(near) > SPECK.agreement * Math.sqrt(edge)
      : near * far > 0 && Math.abs(near + far) / 2 >= CLEAR_SEAM;
  return isClear ? (near > 0 ? 'a' : 'b') : 'unknown';
}

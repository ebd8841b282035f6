// Which of two decodings of one picture went wrong. Where they begin to differ, the sound one goes on as the picture
// did, and the other has a seam.
import type { Raster } from '../../base/picture.ts';

/** Decoders blend a wrong block into its neighbours, so a seam is measured across this many pixels to each side. */
const REACH = 2;

/** The steps across the edge of the area in which the rasters differ, summed for each. Null if they are equal. */
export function seamsOf(a: Raster, b: Raster): [number, number] | null {
  const { width, height } = a;
  const differs = new Uint8Array(width * height);
  for (let at = 0; at < a.data.length; at++) if (a.data[at] !== b.data[at]) differs[(at / 3) | 0] = 1;
  if (!differs.includes(1)) return null;

  const seams: [number, number] = [0, 0];
  const cross = (outside: number, step: number): void => {
    for (let depth = 1; depth <= REACH; depth++) {
      const inside = outside + depth * step;
      for (let channel = 0; channel < 3 && inside >= 0 && inside < differs.length; channel++) {
        const agreed = a.data[3 * outside + channel];
        seams[0] += Math.abs(a.data[3 * inside + channel] - agreed);
        seams[1] += Math.abs(b.data[3 * inside + channel] - agreed);
      }
    }
  };
  for (let at = 0; at < differs.length; at++) {
    for (const step of [1, width]) {
      if (at + step >= differs.length || differs[at] === differs[at + step]) continue;
      if (differs[at]) cross(at + step, -step);
      else cross(at, step);
    }
  }
  return seams;
}

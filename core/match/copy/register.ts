// Brings the larger of two pictures to the smaller's size, to within a twentieth of a pixel.
//
// Resizing programs round sizes and place pixel centres in their own ways, which shifts a copy by up to a pixel. Left
// in, that would show along every edge, and the allowance for it would hide a changed digit.
import type { Raster, Region } from '../../base/picture.ts';
import { resample } from '../../imaging/resample.ts';
import { WHOLE } from '../affine.ts';

const MOST_STEPS = 3;
const SETTLED_PIXELS = 0.05;
/** A larger shift is no resizing program's. */
const MOST_PIXELS = 1.5;
const SAMPLES = 12_000;

export interface Registered {
  reduced: Raster;
  /** The part of the larger picture that the smaller shows. */
  region: Region;
}

export function reduceOnto(large: Raster, small: Raster): Registered {
  const { width, height } = small;
  let region: Region = WHOLE;
  for (let step = 0; ; step++) {
    const reduced = resample(large, width, height, region);
    if (step === MOST_STEPS) return { reduced, region };
    const [left, right] = shiftAlong('x', reduced, small);
    const [top, bottom] = shiftAlong('y', reduced, small);
    const furthest = Math.max(...[left, right, top, bottom].map(Math.abs));
    if (!(furthest > SETTLED_PIXELS && furthest < MOST_PIXELS)) return { reduced, region };
    region = {
      x: region.x + left / width,
      y: region.y + top / height,
      width: region.width + (right - left) / width,
      height: region.height + (bottom - top) / height,
    };
  }
}

/** How far along `moving` must be read to match `fixed`, at the start and at the end of one axis, by least squares on green. */
function shiftAlong(axis: 'x' | 'y', moving: Raster, fixed: Raster): [number, number] {
  const { width, height } = fixed;
  const next = axis === 'x' ? 3 : 3 * width;
  // Odd, so that the samples do not all fall on one place of JPEG's blocks.
  const stride = Math.floor(Math.sqrt((width * height) / SAMPLES)) | 1;
  const both = (at: number) => moving.data[at] + fixed.data[at];
  let [flat, mixed, steep, pull, tiltedPull] = [1, 0, 1, 0, 0];
  for (let y = 2; y < height - 2; y += stride) {
    for (let x = 2; x < width - 2; x += stride) {
      const at = 3 * (y * width + x) + 1;
      const slope = (8 * (both(at + next) - both(at - next)) - (both(at + 2 * next) - both(at - 2 * next))) / 24;
      const position = axis === 'x' ? (2 * x + 1) / width - 1 : (2 * y + 1) / height - 1;
      const difference = fixed.data[at] - moving.data[at];
      flat += slope * slope;
      mixed += slope * slope * position;
      steep += slope * slope * position * position;
      pull += slope * difference;
      tiltedPull += slope * difference * position;
    }
  }
  const determinant = flat * steep - mixed * mixed;
  const middle = (pull * steep - tiltedPull * mixed) / determinant;
  const growth = (tiltedPull * flat - pull * mixed) / determinant;
  return [middle - growth, middle + growth];
}

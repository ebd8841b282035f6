import type { Raster, Region } from '../../base/picture.ts';
import { WHOLE } from '../affine.ts';
import { BLUENESS, halvings, LUMA, mix, type Plane, REDNESS, type Size, shrink } from './planes.ts';

const SMALLEST_LEVEL = 16;
const COLOUR_SHRINK = 6;

/** A decoded thumbnail, ready to be sampled at any size. What it derives, it derives on first use and keeps. */
export class Sketch {
  readonly width: number;
  readonly height: number;
  readonly inner: Region | null;
  private readonly raster: Raster;
  /** Grey; each half as large as the one before. Pictures that prove unrelated seldom need the full size. */
  private readonly halved: Plane[];
  private full: Plane | undefined;
  private colourPlanes: Plane[] | undefined;

  constructor(raster: Raster, inner: Region | null) {
    this.width = raster.width;
    this.height = raster.height;
    this.inner = inner;
    this.raster = raster;
    this.halved = halvings(raster, LUMA, SMALLEST_LEVEL);
  }

  /** A region in grey, as from `shrink`. */
  sample(region: Region, size: Size, blur = 1): Plane {
    const step = Math.min((region.width * this.width) / size.width, (region.height * this.height) / size.height);
    // From a level that is still finer than the filter, so that the filter decides the blur.
    return shrink(this.level(Math.floor(Math.log2((step * blur) / 1.4))), region, size, blur);
  }

  /** Y, Cb and Cr, small. */
  get colour(): Plane[] {
    const size = {
      width: Math.ceil(this.width / COLOUR_SHRINK) + 1,
      height: Math.ceil(this.height / COLOUR_SHRINK) + 1,
    };
    this.colourPlanes ??= [this.sample(WHOLE, size), mix(this.raster, BLUENESS, size), mix(this.raster, REDNESS, size)];
    return this.colourPlanes;
  }

  private level(wanted: number): Plane {
    if (wanted > 0 && this.halved.length > 0) return this.halved[Math.min(wanted, this.halved.length) - 1];
    this.full ??= mix(this.raster, LUMA);
    return this.full;
  }
}

// One channel of a picture as numbers, and the operations on it that run in assembly/planes.ts.
import type { Kernel } from '../../base/kernel.ts';
import type { Alignment, Raster, Region } from '../../base/picture.ts';
import { chain, scaling, shift, WHOLE } from '../affine.ts';
import { OVERRUN_BYTES, workspace } from './workspace.ts';

export interface Size {
  width: number;
  height: number;
}

export interface Plane extends Size {
  data: Float32Array;
}

type Functions = Record<'mix' | 'shrink' | 'warp' | 'compareTiles', (...numbers: number[]) => void>;
type Weights = readonly [red: number, green: number, blue: number];

export const LUMA: Weights = [0.299, 0.587, 0.114];
export const BLUENESS: Weights = [-0.169, -0.331, 0.5];
export const REDNESS: Weights = [0.5, -0.419, -0.081];

export const TILE_SIDE = 8;

/** Where each of a tile's numbers stands. All are means over its pixels, and NaN if it is not wholly in both planes. */
export const TILE = {
  meanA: 0,
  meanB: 1,
  /** Of the squared gradient. */
  energyA: 2,
  energyB: 3,
  /** The product of the two gradients. */
  shared: 4,
  /** The covariance of a's gradient. */
  xx: 5,
  xy: 6,
  yy: 7,
  /** a's gradient times b − a, once b has a's brightness and contrast. */
  pullX: 8,
  pullY: 9,
  /** The square of that difference. */
  misfit: 10,
  length: 11,
} as const;

const withKernel = workspace<Functions>('planes');

/** A plane in the kernel's memory. Steps are chained there, since allocating a large array costs as much as filling it. */
type Resident = [address: number, width: number, height: number];

function reserve(kernel: Kernel<Functions>, { width, height }: Size): Resident {
  return [kernel.reserve(width * height * 4 + OVERRUN_BYTES), width, height];
}

function put(kernel: Kernel<Functions>, { data, width, height }: Plane): Resident {
  return [kernel.store(data), width, height];
}

function take(kernel: Kernel<Functions>, [address, width, height]: Resident): Plane {
  return { width, height, data: new Float32Array(kernel.buffer, address, width * height).slice() };
}

function shrinkResident(
  kernel: Kernel<Functions>,
  plane: Resident,
  region: Region,
  size: Size,
  blur: number,
): Resident {
  const [, width, height] = plane;
  const steps = [(region.width * width) / size.width, (region.height * height) / size.height];
  const taps = Math.ceil((2 * blur * Math.max(...steps, 1)) / 4) * 4;
  const scratch = kernel.reserve(((size.width + 1) * (taps + 1) + width + taps + 8) * 4);
  const out = reserve(kernel, size);
  kernel.call.shrink(...plane, region.x * width, region.y * height, ...steps, blur, taps, scratch, ...out);
  return out;
}

function warpResident(kernel: Kernel<Functions>, plane: Resident, map: Alignment, size: Size): Resident {
  const toFractions = chain(shift(0.5, 0.5), scaling(1 / size.width, 1 / size.height));
  const out = reserve(kernel, size);
  kernel.call.warp(...plane, ...chain(toFractions, map, scaling(plane[1], plane[2]), shift(-0.5, -0.5)), ...out);
  return out;
}

/** One channel of a raster, at its own size or a smaller one. */
export function mix(raster: Raster, weights: Weights, size?: Size): Plane {
  return withKernel((kernel) => {
    const [rgb, out] = [kernel.store(raster.data), reserve(kernel, raster)];
    kernel.call.mix(rgb, raster.width * raster.height, ...weights, out[0]);
    return take(kernel, size ? shrinkResident(kernel, out, WHOLE, size, 1) : out);
  });
}

/** One channel of a raster at half its size, at a quarter, and so on while the shorter side stays `least` long. */
export function halvings(raster: Raster, weights: Weights, least: number): Plane[] {
  return withKernel((kernel) => {
    const rgb = kernel.store(raster.data);
    let last = reserve(kernel, raster);
    kernel.call.mix(rgb, raster.width * raster.height, ...weights, last[0]);
    const planes: Plane[] = [];
    while (Math.min(last[1], last[2]) >= 2 * least) {
      last = shrinkResident(kernel, last, WHOLE, { width: Math.ceil(last[1] / 2), height: Math.ceil(last[2] / 2) }, 1);
      planes.push(take(kernel, last));
    }
    return planes;
  });
}

/**
 * A region at another size, through a triangle filter whose radius is `blur` of the result's pixels. The region may
 * pass the plane's edges, which then repeat.
 */
export function shrink(plane: Plane, region: Region, size: Size, blur = 1): Plane {
  return withKernel((kernel) => take(kernel, shrinkResident(kernel, put(kernel, plane), region, size, blur)));
}

/** Samples a plane of at least 2 × 2 through a map from the result to it, in fractions. NaN where it has nothing. */
export function warp(plane: Plane, map: Alignment, size: Size): Plane {
  return withKernel((kernel) => take(kernel, warpResident(kernel, put(kernel, plane), map, size)));
}

/** The numbers of `TILE` for each tile, row by row, of `a` against `b` warped onto it. `a` is whole tiles within a rim of one pixel. */
export function compareTiles(a: Plane, b: Plane, aToB: Alignment): Float32Array {
  const [columns, rows] = [(a.width - 2) / TILE_SIDE, (a.height - 2) / TILE_SIDE];
  return withKernel((kernel) => {
    const [[ofA], [ofB]] = [put(kernel, a), warpResident(kernel, put(kernel, b), aToB, a)];
    const out = reserve(kernel, { width: TILE.length, height: columns * rows });
    kernel.call.compareTiles(ofA, ofB, columns, rows, out[0]);
    return take(kernel, out).data;
  });
}

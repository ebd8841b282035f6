// A picture's luma as JPEG sees it: the cosine transform of 8 × 8 blocks, on a sample of them.
import type { Raster } from '../../base/picture.ts';
import type { Size } from '../pixels/planes.ts';
import { workspace } from '../pixels/workspace.ts';
import type { Grid } from './rendition.ts';

/** Each block's first pixel, as its number in the raster. */
export type Blocks = readonly number[];

const LEAST_BLOCKS = 24;
const TRIED_EACH = 3;

const withKernel = workspace<{ transform: (...numbers: number[]) => void }>('blocks');

/** For each position, the weight of each frequency. */
const BASIS = Float32Array.from({ length: 64 }, (_, at) => {
  const [position, frequency] = [at >> 3, at & 7];
  return (frequency === 0 ? Math.SQRT1_2 / 2 : 0.5) * Math.cos(((2 * position + 1) * frequency * Math.PI) / 16);
});

/** A few from each of at most `most` runs of blocks, in rising order. */
export function blocksToTry({ width, height }: Size, grid: Grid | null, most: number): Blocks {
  const { left, top } = grid ?? { left: 0, top: 0 };
  // Not the outermost, where resamplers differ most.
  const columns = Math.max(0, (width >> 3) - 2);
  const count = columns * Math.max(0, (height >> 3) - 2);
  const runs = Math.min(most, count);
  const tried: number[] = [];
  for (let run = 0; run < runs; run++) {
    for (let part = 0; part < TRIED_EACH; part++) {
      const index = Math.floor(((run + part / TRIED_EACH) * count) / runs);
      tried.push((top + 8 * (Math.floor(index / columns) + 1)) * width + left + 8 * ((index % columns) + 1));
    }
  }
  return tried;
}

/**
 * Blocks that say most about compression: of each run that is tried, the one with the most texture in these rasters, which
 * have one size. Blocks that reach black or white were clipped by the decoder, and are taken only where there are hardly
 * any others.
 */
export function chooseBlocks(rasters: readonly Raster[], tried: Blocks): Blocks {
  const isClipped = (block: number) => rasters.some((raster) => reachesLimits(raster, block));
  const unclipped = texturedBlocks(rasters, tried, isClipped);
  return unclipped.length >= LEAST_BLOCKS ? unclipped : texturedBlocks(rasters, tried, () => false);
}

function reachesLimits({ width, data }: Raster, block: number): boolean {
  for (let start = 3 * block; start < 3 * (block + 8 * width); start += 3 * width) {
    for (let at = start; at < start + 24; at++) if (data[at] === 0 || data[at] === 255) return true;
  }
  return false;
}

function textureOf({ width, data }: Raster, block: number): number {
  let texture = 0;
  for (let start = 3 * block; start < 3 * (block + 8 * width); start += 3 * width) {
    texture += Math.abs(data[start + 4] - data[start + 10]) + Math.abs(data[start + 13] - data[start + 19]);
  }
  return texture;
}

function texturedBlocks(rasters: readonly Raster[], tried: Blocks, isUnfit: (block: number) => boolean): Blocks {
  const chosen: number[] = [];
  for (let run = 0; run < tried.length; run += TRIED_EACH) {
    let [best, most] = [-1, -1];
    for (let at = run; at < run + TRIED_EACH; at++) {
      let texture = 0;
      for (const raster of rasters) texture += textureOf(raster, tried[at]);
      if (texture > most && !isUnfit(tried[at])) [best, most] = [tried[at], texture];
    }
    if (best >= 0 && best !== chosen.at(-1)) chosen.push(best);
  }
  return chosen;
}

export function lumaAt(rgb: Uint8Array, pixel: number): number {
  return 0.299 * rgb[3 * pixel] + 0.587 * rgb[3 * pixel + 1] + 0.114 * rgb[3 * pixel + 2];
}

/** 64 levels for each block, row by row. Rounded as in a JPEG file, so that a decoded one gives its own values back. */
export function levelsOf({ width, data }: Raster, blocks: Blocks): Float32Array {
  const levels = new Float32Array(blocks.length * 64);
  for (let at = 0; at < levels.length; at++) {
    levels[at] = Math.round(lumaAt(data, blocks[at >> 6] + ((at >> 3) & 7) * width + (at & 7)));
  }
  return levels;
}

/** 64 coefficients for each block of levels, row by row. */
export function transform(levels: Float32Array): Float32Array {
  return withKernel((kernel) => {
    const [blocks, basis] = [kernel.store(levels), kernel.store(BASIS)];
    kernel.call.transform(blocks, levels.length / 64, basis, kernel.reserve(256));
    return new Float32Array(kernel.buffer, blocks, levels.length).slice();
  });
}

/** The higher of a coefficient's two frequencies, from 0 to 7; 8 would be one cycle in two pixels. */
export function frequencyOf(coefficient: number): number {
  return Math.max(coefficient & 7, (coefficient >> 3) & 7);
}

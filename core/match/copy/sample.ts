// The same blocks of two pictures of one size, for telling which was made from the other.
import { chooseBlocks, levelsOf, transform } from './blocks.ts';
import type { Rendition } from './rendition.ts';
import { type Spectrum, spectrumOf } from './rounding.ts';

const BLOCKS = 640;

export interface Sample extends Spectrum, Pick<Rendition, 'coding' | 'facts'> {
  levels: Float32Array;
  /** The coefficients as decoded, where `values` has them on their multiples. */
  raw: Float32Array;
}

export function sampleBoth(a: Rendition, b: Rendition): [Sample, Sample] {
  const grid = a.grid ?? b.grid;
  const blocks = chooseBlocks([a.raster, b.raster], grid, BLOCKS);
  const sample = ({ raster, coding, facts, grid: own }: Rendition): Sample => {
    const levels = levelsOf(raster, blocks);
    const raw = transform(levels);
    const isOnGrid = own && own.left === grid?.left && own.top === grid.top;
    return { coding, facts, levels, raw, ...spectrumOf(raw, isOnGrid ? own.steps : null) };
  };
  return [sample(a), sample(b)];
}

/** WebP, HEIC, AVIF and their kin: lossy, with steps that are not read here. */
export function hasUnknownSteps({ coding, facts }: Pick<Rendition, 'coding' | 'facts'>): boolean {
  return coding === 'lossy' && facts.format !== 'jpeg';
}

// Which of two pictures of one size was made from the other. Neither a finer table nor a lossless format is evidence.
import { chooseBlocks, levelsOf, transform } from './blocks.ts';
import { edgeGain, energyLost, textureMissing } from './detail.ts';
import type { Rendition } from './rendition.ts';
import {
  hiddenSteps,
  isRounded,
  misfitsOf,
  type Rounded,
  type Spectrum,
  spectrumOf,
  spreadOf,
  varietyOf,
  wholenessOf,
} from './rounding.ts';
import { type Comparison, FILTERED, LATER, POORER, RESTATED, reversed, UNKNOWN } from './standing.ts';

const BLOCKS = 640;
/** Levels by which a coefficient may differ between two decoders. */
const DECODER_SLACK = 0.7;
/** Of plain JPEG copies, 98 in 100 had at most a quarter of this. Denoised ones had 0.008 or more. */
const MOST_MISFITS = 0.004;
const LEAST_COEFFICIENTS = 50;
/** Sources had a spread of 0.66 or more, and a variety of 0.40 or more. */
const SOURCE = { spread: 0.6, variety: 0.5 };
/** Finer re-saves had a variety of up to 0.3, where the two tables were close. */
const DESCENDANT = { spread: 0.45, variety: 0.33 };
/** Hidden steps are only known roughly, and the later save adds its own rounding. */
const MOST_SPREAD_OF_HIDDEN_STEPS = 2.2;
/** Two decoders of one file agree on all but this share of luma levels. The finest JPEG changes 8%. */
const MOST_UNLIKE_LEVELS = 0.02;
/** Slight sharpening gave 1.2 or more, and a slight blur or a median 0.81 or less in 9 of 10. */
const MOST_EDGE_GAIN = 1.13;

/** A filter's mark even on a JPEG that might otherwise be a plain save, whose edges had 0.98 or more. */
const LEAST_EDGE_GAIN_OF_A_SAVE = 0.9;
/** The share of coefficients that FFmpeg's and mozjpeg's thrift rounds down: 0.18 at most. */
const MOST_LOWERED = 0.22;
/** The share of a source's coefficients that a much coarser JPEG drops altogether. */
const PLAINLY_MISSING = 0.15;
/** A JPEG made from a picture, by whatever way, had a spread of 0.98 or more about it. */
const LEAST_SPREAD_OF_A_LATER_JPEG = 0.8;
/** Of `lossOf`. HEIC is what cameras write, so it is held to the stricter limit wherever it stands. */
const LOSS = { slight: 0.02, plain: 0.3 };
/** Squared levels, by which two decoders of one HEIC, WebP or AVIF differ where they interpolate colour differently. */
const MOST_DECODER_NOISE = 0.4;

export interface Sample extends Spectrum {
  coding: Rendition['coding'];
  isHeic: boolean;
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
    return { coding, isHeic: facts.format === 'heic', levels, raw, ...spectrumOf(raw, isOnGrid ? own.steps : null) };
  };
  return [sample(a), sample(b)];
}

/** Whether saving the other picture with this JPEG's steps gives this JPEG. */
function follows(own: Rounded, other: Spectrum, slack = (_: number) => DECODER_SLACK): boolean {
  const { raised, lowered, lost, count } = misfitsOf(own, other.values, slack);
  return count >= LEAST_COEFFICIENTS && raised <= MOST_MISFITS && lost <= MOST_MISFITS && lowered <= MOST_LOWERED;
}

/** The other picture fills this JPEG's steps as a source does. A finer export of one lost source counts too. */
function isCoarserSave(own: Rounded, other: Sample): boolean {
  const slack = (at: number) => {
    const fine = other.steps?.[at & 63] ?? 0;
    return DECODER_SLACK + (2 * fine <= own.steps[at & 63] ? fine / 2 : 0);
  };
  if (!follows(own, other, slack) || spreadOf(own, other.values) < SOURCE.spread) return false;
  const variety = varietyOf(own, other);
  if (variety > SOURCE.variety) return true;
  return other.coding !== 'palette' && !(variety < DESCENDANT.variety) && textureMissing(other, own) > PLAINLY_MISSING;
}

/** This JPEG is the other rounded again, and tells nothing apart that the other does not. */
function isFinerSave(own: Sample & Rounded, other: Sample): boolean {
  if (!follows(own, other)) return false;
  if (isRounded(other)) return varietyOf(other, own) < DESCENDANT.variety;
  // Steps of 1 leave no room to fill, but a picture decoded from such a JPEG would still gather at whole numbers.
  const wholeness = wholenessOf(own.raw);
  return Number.isNaN(varietyOf(own, other)) && wholeness > 0.1 && wholenessOf(other.raw) < wholeness / 5;
}

function unlikeLevels(a: Sample, b: Sample): number {
  let [unlike, count] = [0, 0];
  for (let at = 1; at < a.levels.length; at++) {
    // Every codec gets a flat part right.
    if (a.levels[at] === a.levels[at - 1]) continue;
    count++;
    if (a.levels[at] !== b.levels[at]) unlike++;
  }
  return count < 10 * LEAST_COEFFICIENTS ? 1 : unlike / count;
}

/** `energyLost` over three spans of frequencies, since each codec spares or spoils one of them. */
function lossOf({ raw }: Sample, other: Sample): number {
  return (energyLost(raw, other.raw, 1, 3) + energyLost(raw, other.raw, 2, 5) + energyLost(raw, other.raw)) / 3;
}

/** This lossless file holds what some decoder makes of the other. */
function isDecodingOf(own: Sample, other: Sample): boolean {
  if (own.coding !== 'exact' || other.coding !== 'lossy') return false;
  if (unlikeLevels(own, other) <= MOST_UNLIKE_LEVELS) return true;
  if (isRounded(other) || hiddenSteps(own)) return false;
  const noise = own.levels.reduce((sum, level, at) => sum + (level - other.levels[at]) ** 2, 0) / own.levels.length;
  return noise < MOST_DECODER_NOISE && lossOf(other, own) < LOSS.plain / 2;
}

/** Where the difference is explained by this file's own rounding. */
function bySaving(own: Sample, other: Sample): Comparison | null {
  if (isDecodingOf(own, other)) return RESTATED;
  if (!isRounded(own) || isDecodingOf(other, own)) return null;
  if (!isCoarserSave(own, other) && !isFinerSave(own, other)) return null;
  const { value, error } = edgeGain(own, other);
  return value + 2 * error < LEAST_EDGE_GAIN_OF_A_SAVE ? { ...FILTERED, a: { lesser: true } } : POORER;
}

/** This picture has the other's steps in it, or went through coarser steps that the other fills. */
function bearsRounding(own: Sample, other: Sample): boolean {
  if (isRounded(other)) {
    if (isRounded(own)) {
      if (varietyOf(other, own) < DESCENDANT.variety) return true;
    } else if (
      spreadOf(other, own.values) < (own.coding === 'lossy' ? LEAST_SPREAD_OF_A_LATER_JPEG : DESCENDANT.spread)
    ) {
      return true;
    }
  }
  const steps = hiddenSteps(own);
  if (!steps || hiddenSteps(other)) return false;
  const spread = spreadOf({ values: own.values, steps }, other.values);
  return spread > SOURCE.spread && spread < MOST_SPREAD_OF_HIDDEN_STEPS;
}

/** The other picture has texture that this one dropped, and that is not the noise of a palette or of an earlier save. */
function lacksTexture(own: Sample, other: Sample): boolean {
  if (other.coding === 'palette' || own.coding === 'palette' || hiddenSteps(other)) return false;
  const [missing, loss] = [textureMissing(other, own), lossOf(own, other)];
  const isModern = own.coding === 'lossy' && !isRounded(own);
  if (!isModern) return missing - textureMissing(own, other) > PLAINLY_MISSING / 2 && loss > LOSS.plain;
  if (isRounded(other)) return missing > 0.01 && loss + missing > (own.isHeic ? LOSS.plain : LOSS.slight);
  if (other.coding === 'exact') return loss > LOSS.plain && !isDecodingOf(other, own);
  return missing - textureMissing(own, other) > PLAINLY_MISSING / 2 && loss > LOSS.slight;
}

function byTraces(test: (own: Sample, other: Sample) => boolean) {
  // Of other codecs than JPEG, it is not known how much their rounding explains.
  return (own: Sample, other: Sample): Comparison | null =>
    test(own, other) ? (own.coding === 'exact' || isRounded(own) ? LATER : POORER) : null;
}

function eitherWay(a: Sample, b: Sample, test: (own: Sample, other: Sample) => Comparison | null): Comparison | null {
  const [forth, back] = [test(a, b), test(b, a)];
  return forth && back ? UNKNOWN : (forth ?? (back && reversed(back)));
}

export function compareSamples(a: Sample, b: Sample): Comparison {
  const saved = eitherWay(a, b, bySaving);
  if (saved) return saved;
  const { value, error } = edgeGain(a, b);
  if (Math.max(value, 1 / value) * (1 - 2 * error) > MOST_EDGE_GAIN) return FILTERED;
  return eitherWay(a, b, byTraces(bearsRounding)) ?? eitherWay(a, b, byTraces(lacksTexture)) ?? UNKNOWN;
}

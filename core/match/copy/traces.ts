// Evidence that one picture came after the other, where more lies between them than one JPEG's rounding.
import { energyLost, textureMissing } from './detail.ts';
import { hiddenSteps, isRounded, spreadOf, varietyOf } from './rounding.ts';
import { hasUnknownSteps, type Sample } from './sample.ts';
import { MOST_VARIETY_OF_A_DESCENDANT } from './saves.ts';

/** A JPEG made from a lossy picture, by whatever way, had a spread of 0.98 or more about it; from a lossless one, 0.66. */
const MOST_SPREAD_OF_A_DESCENDANT = { lossy: 0.8, lossless: 0.45 };
/** Hidden steps are only known roughly, and the later save adds its own rounding. */
const SPREAD_IN_HIDDEN_STEPS = { least: 0.35, most: 2.6 };
/** Of `lossOf`. */
const LOSS = { slight: 0.02, plain: 0.3 };
/** Of `textureMissing`. */
const MISSING = { any: 0.002, some: 0.01, plainly: 0.075 };
/** Squared levels, by which two programs' decodings of one HEIC differ. */
const MOST_DECODER_NOISE = 0.4;
/** No codec comes that close to a source with fewer bits for each pixel. */
const BITS_OF_NEARLY_LOSSLESS = 2.5;

/** This picture has the other's steps in it, or went through coarser steps that the other fills. */
export function bearsRounding(own: Sample, other: Sample): boolean {
  if (isRounded(other) && !hasUnknownSteps(own) && varietyOf(other, own) < MOST_VARIETY_OF_A_DESCENDANT) return true;
  if (isRounded(other) && !isRounded(own)) {
    const most = MOST_SPREAD_OF_A_DESCENDANT[own.coding === 'lossy' ? 'lossy' : 'lossless'];
    if (spreadOf(other, own.values) < most) return true;
  }
  const steps = hiddenSteps(own);
  if (!steps || hiddenSteps(other)) return false;
  const spread = spreadOf({ values: own.values, steps }, other.values);
  return spread > SPREAD_IN_HIDDEN_STEPS.least && spread < SPREAD_IN_HIDDEN_STEPS.most;
}

/** This lossless file is closer to the other than a file of that size could be to its source. */
export function isNearlyDecodingOf(own: Sample, other: Sample): boolean {
  if (own.coding !== 'exact' || !hasUnknownSteps(other)) return false;
  const { bytes, width, height } = other.facts;
  if ((8 * bytes) / (width * height) > BITS_OF_NEARLY_LOSSLESS || textureMissing(own, other) > MISSING.any)
    return false;
  const noise = own.levels.reduce((sum, level, at) => sum + (level - other.levels[at]) ** 2, 0) / own.levels.length;
  return noise < MOST_DECODER_NOISE;
}

/** `energyLost` over three spans of frequencies, since each codec spares or spoils one of them. */
function lossOf({ raw }: Sample, other: Sample): number {
  return (energyLost(raw, other.raw, 1, 3) + energyLost(raw, other.raw, 2, 5) + energyLost(raw, other.raw)) / 3;
}

/** The other picture has texture that this one dropped, and that is not the noise of a palette or of an earlier save. */
export function lacksTexture(own: Sample, other: Sample): boolean {
  if (other.mayBeDithered || own.coding === 'palette' || hiddenSteps(other)) return false;
  const [missing, loss] = [textureMissing(other, own), lossOf(own, other)];
  const isOneSided = missing - textureMissing(own, other) > MISSING.plainly;
  if (!hasUnknownSteps(own)) return isOneSided && loss > LOSS.plain;
  // Cameras write HEIC, so a mistake about one would more likely cost an original.
  const isHeic = own.facts.format === 'heic';
  if (isRounded(other)) return missing > MISSING.some && loss + missing > (isHeic ? LOSS.plain : LOSS.slight);
  if (other.coding === 'exact') return missing > (isHeic ? MISSING.some : MISSING.any) && loss > LOSS.plain;
  // The blocks that WebP and AVIF leave in an export can pass for texture.
  return isOneSided && loss > LOSS.slight && (!isHeic || other.facts.format === 'heic');
}

// Whether two decoded files are copies of each other, and if so, whether one of them can be done without.
import { differences } from '../pixels/differences.ts';
import { inOneSpace } from './colours.ts';
import { agreeInTransparency, areEqualInFull, hasDepth } from './depth.ts';
import { reduceOnto } from './register.ts';
import { isFullSize, type Rendition } from './rendition.ts';
import { comparePredictions, predictBoth } from './resized.ts';
import { compareSamples } from './same-size.ts';
import { coarsenessOf, localExcess } from './sameness.ts';
import { sampleBoth } from './sample.ts';
import { type Comparison, POORER, RESTATED, reversed, SAME, UNKNOWN } from './standing.ts';
import { toneExcess } from './tone.ts';

/** `large` has at least as many pixels. */
export async function compareRenditions(large: Rendition, small: Rendition): Promise<Comparison> {
  const { a, b, dropped, visibly } = inOneSpace(large, small);
  if (visibly) return { outcome: 'recoloured', a: { lesser: dropped === 'a' }, b: { lesser: dropped === 'b' } };
  const isEqual = a === large && b === small && haveEqualValues(a, b);
  if (isEqual) {
    const found = dropped ? withDepth(a, b, dropped === 'a' ? POORER : reversed(POORER)) : compareEquals(a, b);
    return { ...(await found), equalValues: true };
  }

  const found = await withDepth(a, b, compareUnequals(a, b));
  // Only the file with the profile says what its colours are.
  const tagged = dropped === 'a' ? 'b' : 'a';
  return dropped && found.outcome === 'copy' ? { ...found, [tagged]: { ...found[tagged], richer: true } } : found;
}

function haveOneSize({ facts: a }: Rendition, { facts: b }: Rendition): boolean {
  return a.width === b.width && a.height === b.height;
}

function haveEqualValues(a: Rendition, b: Rendition): boolean {
  return haveOneSize(a, b) && isFullSize(a) && Buffer.compare(a.raster.data, b.raster.data) === 0;
}

/** For equal values in 8 bits, on white. */
async function compareEquals(a: Rendition, b: Rendition): Promise<Comparison> {
  if (a.facts.format === 'raw' || b.facts.format === 'raw') return UNKNOWN;
  const [isLossyA, isLossyB] = [a.coding === 'lossy', b.coding === 'lossy'];
  // A lossy codec does not give another picture's values back by chance.
  if (isLossyA !== isLossyB) return withDepth(a, b, isLossyA ? reversed(RESTATED) : RESTATED);
  if (!hasDepth(a) && !hasDepth(b)) return SAME;
  const isOneCoding = isLossyA && a.facts.format === b.facts.format && a.facts.bitDepth === b.facts.bitDepth;
  if ((isOneCoding && !a.facts.transparent && !b.facts.transparent) || (await areEqualInFull(a, b))) return SAME;
  const isWithin = (own: Rendition, other: Rendition) =>
    own.facts.bitDepth <= 8 &&
    (other.facts.transparent ? !own.facts.transparent : other.facts.bitDepth > 8 && !own.facts.transparent);
  return isWithin(a, b) ? POORER : isWithin(b, a) ? reversed(POORER) : UNKNOWN;
}

function compareUnequals(a: Rendition, b: Rendition): Comparison {
  const resized = !haveOneSize(a, b);
  const { reduced, region } = resized ? reduceOnto(a.raster, b.raster) : { reduced: a.raster, region: null };
  const [tiles, columns] = [differences(reduced, b.raster), Math.ceil(reduced.width / 8)];
  const steps = {
    luma: Math.max(a.flatSteps.luma, b.flatSteps.luma),
    chroma: Math.max(a.flatSteps.chroma, b.flatSteps.chroma),
  };
  const coarseness = Math.hypot(coarsenessOf(b.facts), (coarsenessOf(a.facts) * b.facts.width) / a.facts.width);
  const isConverted = [a, b].filter(({ facts }) => facts.format === 'heic' || facts.format === 'avif').length === 1;
  const isRecoloured = toneExcess(tiles, columns, steps, { resized, isConverted }) > 1;
  const isRetouched = localExcess(tiles, columns, coarseness, resized) > 1;

  const found = region ? comparePredictions(...predictBoth(a, b, region)) : compareSamples(...sampleBoth(a, b));
  if (!isRecoloured && !isRetouched) return found;
  return {
    outcome: isRecoloured && found.outcome === 'copy' ? 'recoloured' : 'retouched',
    a: { lesser: found.a.lesser },
    b: { lesser: found.b.lesser },
  };
}

/** Where both files have transparency or finer levels, the rasters do not show that the lesser has none of its own. */
async function withDepth(a: Rendition, b: Rendition, found: Comparison): Promise<Comparison> {
  const side = found.a.lesser ? 'a' : 'b';
  if (found.outcome !== 'copy' || !found[side].lesser) return found;
  const areDeep = a.facts.bitDepth > 8 && b.facts.bitDepth > 8;
  const differ = areDeep || (a.facts.transparent && b.facts.transparent && !(await agreeInTransparency(a, b)));
  return differ ? { ...found, [side]: { ...found[side], richer: true } } : found;
}

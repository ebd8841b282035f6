// What a raster of 8 bits on white does not show: transparency, and finer levels.
import { renderInFull } from '../../imaging/stored.ts';
import type { Rendition } from './rendition.ts';

/** The side at which the transparency of two sizes is compared, and the share of full opacity by which it may differ. */
const ALPHA = { side: 128, mostApart: 0.12, mostApartOnAverage: 0.004 };
const OPAQUE = 65_535;

export function hasDepth({ facts }: Rendition): boolean {
  return facts.transparent || facts.bitDepth > 8;
}

/** For two files of one size. False too where one cannot be read in full. */
export async function areEqualInFull(a: Rendition, b: Rendition): Promise<boolean> {
  const [ofA, ofB] = [await renderInFull(a.bytes), await renderInFull(b.bytes)];
  return ofA !== null && ofA.length === ofB?.length && ofA.every((value, at) => value === ofB[at]);
}

export async function agreeInTransparency(a: Rendition, b: Rendition): Promise<boolean> {
  const isOneSize = a.facts.width === b.facts.width && a.facts.height === b.facts.height;
  const side = isOneSize ? undefined : Math.ceil(Math.min(ALPHA.side, b.facts.width / 2, b.facts.height / 2));
  const [ofA, ofB] = [await renderInFull(a.bytes, side), await renderInFull(b.bytes, side)];
  if (!ofA || ofA.length !== ofB?.length) return false;
  let [most, sum] = [0, 0];
  for (let at = 3; at < ofA.length; at += 4) {
    const apart = Math.abs(ofA[at] - ofB[at]) / OPAQUE;
    [most, sum] = [Math.max(most, apart), sum + apart];
  }
  return most <= ALPHA.mostApart && (4 * sum) / ofA.length <= ALPHA.mostApartOnAverage;
}

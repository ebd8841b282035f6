// The last step before a file is called a copy: both files are decoded again, at the full size of the smaller.
import { createHash } from 'node:crypto';
import type { PictureFacts } from '../../base/picture.ts';
import { findRot, type Rot } from '../../imaging/damage/twins.ts';
import { renderPicture } from '../../imaging/decode.ts';
import { aloneIn } from '../../imaging/inventory/compare.ts';
import { inventoryOf } from '../../imaging/inventory/inventory.ts';
import { readPhoto } from '../../imaging/read-photo.ts';
import { isSameJpegPicture } from '../../imaging/same-jpeg.ts';
import { UnreadableError } from '../../imaging/unreadable.ts';
import type { Side, Subject } from '../verdict.ts';
import { compareEquals, compareSizes, type Decoded, type Standing } from './lineage.ts';
import { reduceOnto } from './register.ts';
import { coarsenessOf, excessOf } from './sameness.ts';

/** Two rasters of this many pixels take 300 MB. Larger pictures are compared at this size. */
const MOST_PIXELS = 51_000_000;

export type Confirmation =
  | { outcome: 'copy'; samePixels?: true; a: Standing & Pick<Side, 'alone'>; b: Standing & Pick<Side, 'alone'> }
  | { outcome: 'retouched' | 'recoloured' | 'unreadable' };

function longSide({ width, height }: PictureFacts): number {
  return Math.max(width, height);
}

/** Null if the file is out of reach, or no longer holds the bytes that were described. */
async function bytesOf({ source, hash }: Subject): Promise<Uint8Array | null> {
  if (!source) return null;
  const bytes = 'bytes' in source ? source.bytes : await readPhoto(source.path);
  return createHash('sha256').update(bytes).digest('hex') === hash ? bytes : null;
}

async function decode(bytes: Uint8Array, facts: PictureFacts, side: number): Promise<Decoded> {
  const most = longSide(facts) * Math.sqrt(MOST_PIXELS / (facts.width * facts.height));
  return { bytes, facts, raster: await renderPicture(bytes, Math.floor(Math.min(side, most))) };
}

export async function confirmCopy(a: Subject, b: Subject): Promise<Confirmation> {
  if (a.facts.width * a.facts.height < b.facts.width * b.facts.height) {
    const reversed = await confirmCopy(b, a);
    return reversed.outcome === 'copy' ? { ...reversed, a: reversed.b, b: reversed.a } : reversed;
  }
  try {
    const [ofA, ofB] = [await bytesOf(a), await bytesOf(b)];
    if (!ofA || !ofB) return { outcome: 'unreadable' };
    if (isSameJpegPicture(ofA, ofB))
      return withInventories({ outcome: 'copy', samePixels: true, a: {}, b: {} }, ofA, ofB);
    const small = await decode(ofB, b.facts, longSide(b.facts));
    // Twice the size is enough to resample well, and lets a large JPEG shrink as it loads.
    return withInventories(comparePixels(await decode(ofA, a.facts, 2 * longSide(b.facts)), small), ofA, ofB);
  } catch (error) {
    if (error instanceof UnreadableError) return { outcome: 'unreadable' };
    throw error;
  }
}

/** For two files that may be one file twice, with a fault in one. Null if they are not, or cannot be read. */
export async function confirmRot(a: Subject, b: Subject): Promise<Rot | null> {
  if (a.facts.bytes !== b.facts.bytes || a.facts.format !== b.facts.format) return null;
  try {
    const [ofA, ofB] = [await bytesOf(a), await bytesOf(b)];
    return ofA && ofB ? await findRot(ofA, ofB) : null;
  } catch (error) {
    if (error instanceof UnreadableError) return null;
    throw error;
  }
}

function withInventories(found: Confirmation, a: Uint8Array, b: Uint8Array): Confirmation {
  if (found.outcome !== 'copy') return found;
  const [ofA, ofB] = [inventoryOf(a), inventoryOf(b)];
  return { ...found, a: { ...found.a, alone: aloneIn(ofA, ofB) }, b: { ...found.b, alone: aloneIn(ofB, ofA) } };
}

function comparePixels(large: Decoded, small: Decoded): Confirmation {
  const [a, b] = [large.facts, small.facts];
  const equal = a.width === b.width && a.height === b.height;
  const reduced = equal ? large.raster : reduceOnto(large.raster, small.raster);
  const coarseness = Math.hypot(coarsenessOf(b), (coarsenessOf(a) * b.width) / a.width);
  const { local, overall } = excessOf(reduced, small.raster, coarseness, !equal);
  if (overall > 1) return { outcome: 'recoloured' };
  if (local > 1) return { outcome: 'retouched' };

  const [ofA, ofB] = equal ? compareEquals(large, small) : compareSizes(large, reduced, small);
  return { outcome: 'copy', a: ofA, b: ofB };
}

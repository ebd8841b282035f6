// A picture's values as its file stores them, before any colour profile is applied. Whether one file was made from
// another shows in those: a program that drops a profile leaves them as they were.
import sharp from 'sharp';
import type { Raster } from '../base/picture.ts';
import { readMatrixProfile } from './colour/icc.ts';
import { type ColourSpace, isSrgb, srgbToLinear, tabulate } from './colour/space.ts';
import { read } from './decode.ts';
import type { Opened } from './formats/opened.ts';

export interface Stored {
  /** Upright, and on white. */
  raster: Raster;
  /** What the values mean; null for sRGB, to which CMYK and other unusual spaces are converted. */
  space: ColourSpace | null;
  /** The EXIF orientation that was applied. */
  orientation: number;
}

const CURVE = tabulate(srgbToLinear);
const SRGB: ColourSpace = { curves: [CURVE, CURVE, CURVE], matrix: [1, 0, 0, 0, 1, 0, 0, 0, 1] };

/** Also where the reader leaves the profile to sharp. */
async function spaceOf({ space, picture }: Opened): Promise<ColourSpace | null> {
  if (space || !('encoded' in picture) || picture.encoded[0] === 0xff) return space ?? null;
  const { icc } = await sharp(picture.encoded, { failOn: 'none', limitInputPixels: false }).metadata();
  return icc ? readMatrixProfile(icc) : null;
}

export async function renderStored(bytes: Uint8Array, maxSide: number): Promise<Stored> {
  let space: ColourSpace | null = null;
  const { raster, opened } = await read(bytes, maxSide, async (found) => {
    space = await spaceOf(found);
    return { ...found, space: space && SRGB };
  });
  return { raster, space: space && !isSrgb(space) ? space : null, orientation: opened.orientation ?? 1 };
}

/** Four values of 16 bits take this to 400 MB. */
const MOST_PIXELS_IN_FULL = 51_000_000;

/**
 * Red, green, blue and alpha from 0 to 65,535, upright; with `side`, squeezed into a square. Null for a picture that
 * is too large, or whose finer levels no decoder here gives.
 */
export async function renderInFull(bytes: Uint8Array, side?: number): Promise<Uint16Array | null> {
  const { picture, facts } = (await read(bytes, 1)).opened;
  const isDeep = (facts().bitDepth ?? 8) > 8;
  if (!('encoded' in picture) && (isDeep || picture.extent)) return null;
  if (!side && picture.width * picture.height > MOST_PIXELS_IN_FULL) return null;
  const image =
    'encoded' in picture
      ? sharp(picture.encoded, { failOn: 'none', ignoreIcc: true, limitInputPixels: false }).autoOrient()
      : sharp(picture.data, { raw: picture, limitInputPixels: false });
  if (side) image.resize(side, side, { fit: 'fill', kernel: 'linear' });
  image.toColourspace(isDeep ? 'rgb16' : 'srgb').ensureAlpha();
  const data = await image
    .raw({ depth: isDeep ? 'ushort' : 'uchar' })
    .toBuffer()
    .catch(() => null);
  if (!data) return null;
  return isDeep ? new Uint16Array(new Uint8Array(data).buffer) : new Uint16Array(data).map((level) => 257 * level);
}

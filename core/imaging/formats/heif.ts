// What HEIC and AVIF, which share their container, say about a picture.
import type { Metadata } from 'sharp';
import type { PictureFacts } from '../../base/picture.ts';
import { spaceFromCodePoints } from '../colour/code-points.ts';
import { readMatrixProfile } from '../colour/icc.ts';
import type { ColourSpace } from '../colour/space.ts';
import { boxesOf, findBox } from '../containers/boxes.ts';
import { type HeifItem, primaryColours, readHeif, XMP_TYPE } from '../containers/heif-items.ts';
import { captureOf, readBoxedExif } from '../metadata/capture.ts';
import { startsWith } from '../metadata/entry.ts';
import { heifExtras } from '../metadata/extras.ts';

/** A gain map or a thumbnail has colours of its own, and they may be listed first. */
export function heifSpace(bytes: Buffer): ColourSpace | null {
  const colours = primaryColours(readHeif(bytes));
  const profile = colours.find((colour) => !startsWith(colour, 'nclx'));
  if (profile) return readMatrixProfile(profile.subarray(4));
  const [numbers] = colours;
  return numbers?.length >= 8 ? spaceFromCodePoints(numbers.readUInt16BE(4), numbers.readUInt16BE(6)) : null;
}

export function heifFacts(bytes: Buffer, { pages = 1 }: Pick<Metadata, 'pages'>): Partial<PictureFacts> {
  const sampleSizes = findBox(bytes, 'moov', 'trak', 'mdia', 'minf', 'stbl', 'stsz');
  const samples = sampleSizes && sampleSizes.length >= 12 ? sampleSizes.readUInt32BE(8) : 1;
  const heif = readHeif(bytes);
  // A gain map or a depth map has metadata of its own.
  const about = (isWanted: (item: HeifItem) => boolean): Buffer | undefined => {
    const items = [...heif.items.values()].filter(isWanted);
    const own = items.find(
      ({ references }) => references.length === 0 || references.some(({ to }) => to === heif.primary?.id),
    );
    return own && Buffer.concat(own.extents);
  };
  return {
    ...captureOf(
      readBoxedExif(about(({ type }) => type === 'Exif')),
      about(({ contentType }) => contentType === XMP_TYPE),
    ),
    frames: Math.max(pages, samples),
    extras: heifExtras(bytes),
    damaged: boxesOf(bytes).some(({ type, cutShort }) => type === 'mdat' && cutShort),
  };
}

// Tagging or stripping a JPEG leaves its compressed picture as it was, which the bytes show without a decode.
import { readMatrixProfile } from './colour/icc.ts';
import { isSrgb } from './colour/space.ts';
import { findJpegEnd, type JpegHeader, MARKER, readJpegHeader, type Segment } from './containers/jpeg-segments.ts';
import { jpegExif, profileOf } from './formats/jpeg.ts';
import { orientationOf } from './metadata/capture.ts';
import { sniffFormat } from './recognise.ts';

/** JFIF and Adobe segments choose the colour space, so they count, as does a profile. */
function isMetadata({ marker, content }: Segment): boolean {
  if (marker === MARKER.app2) return content.toString('latin1', 0, 11) !== 'ICC_PROFILE';
  return (marker >= MARKER.app1 && marker <= MARKER.app13) || marker === MARKER.comment;
}

/** All that decides the pixels of a whole JPEG file. */
function pictureOf(file: Uint8Array): Buffer[] | null {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const header = sniffFormat(bytes) === 'jpeg' ? readJpegHeader(bytes, { strict: true }) : null;
  const end = header && findJpegEnd(bytes, header);
  if (!header || !end) return null;
  return [
    Buffer.of(orientationOf(jpegExif(header)) ?? 1),
    ...header.segments.flatMap((segment) => (isMetadata(segment) ? [] : [Buffer.of(segment.marker), segment.content])),
    bytes.subarray(header.scanStart, end),
  ];
}

/** True only if both files are JPEGs that decode to the very same pixels. */
export function isSameJpegPicture(a: Uint8Array, b: Uint8Array): boolean {
  const [ofA, ofB] = [pictureOf(a), pictureOf(b)];
  return ofA !== null && ofA.length === ofB?.length && ofA.every((part, at) => part.equals(ofB[at]));
}

/** Whether two JPEGs have one size as they are stored, are turned alike, and mean the same by their colours. */
export function areJpegsShownAlike(a: JpegHeader, b: JpegHeader): boolean {
  const turnOf = (header: JpegHeader): number => orientationOf(jpegExif(header)) ?? 1;
  if (a.width !== b.width || a.height !== b.height || turnOf(a) !== turnOf(b)) return false;
  const profiles = [profileOf(a), profileOf(b)];
  const meansSrgb = (profile: Buffer): boolean => {
    const space = readMatrixProfile(profile);
    return space ? isSrgb(space) : profile.length === 0;
  };
  return (profiles[0].equals(profiles[1]) && readMatrixProfile(profiles[0]) !== null) || profiles.every(meansSrgb);
}

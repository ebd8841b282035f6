// Two files of one length that differ in a few bytes: the same file twice, and one of them has rotted, unless a program
// changed a field in place. Tests that would raise false alarms on one file are safe here, since the other passes them.
import sharp from 'sharp';
import type { Format } from '../../base/picture.ts';
import { isExactScan } from '../block-means/block-means.ts';
import { pngChunks } from '../containers/chunks.ts';
import { findJpegEnd, readJpegHeader } from '../containers/jpeg-segments.ts';
import { TAG, Tiff } from '../containers/tiff.ts';
import { decodePicture } from '../decode.ts';
import { isPadding } from '../inventory/worthless.ts';
import { sniffFormat } from '../recognise.ts';
import { seamsOf } from './seams.ts';
import { failsChecksum } from './signs.ts';

/** Which file is damaged; `unknown` if their pictures differ and nothing tells which is right. */
export type Rot = 'a' | 'b' | 'unknown';

interface Stretch {
  start: number;
  end: number;
}

/** Garbage equals the true byte now and then, and zeros equal true zeros. */
const SAME_STRETCH = 64;
const MOST_STRETCHES = 16;
const MOST_BYTES = 2 ** 18;
/** A program that blanks a field in place blanks less than this. A sector has 512 bytes, of which some were zeros. */
const LEAST_LOST = 256;
const COMPARED_AT_ONCE = 4096;
const FULL_SIZE = 8192;
/** In seeded faults, a seam this much stronger than the other file's was always on the damaged side. */
const CLEAR_SEAM = 1.2;

/** Null unless there are a few, and they are a small part of the files. */
function differingStretches(a: Buffer, b: Buffer): Stretch[] | null {
  if (a.length !== b.length) return null;
  const stretches: Stretch[] = [];
  let count = 0;
  for (let from = 0; from < a.length; from += COMPARED_AT_ONCE) {
    const to = Math.min(a.length, from + COMPARED_AT_ONCE);
    if (a.compare(b, from, to, from, to) === 0) continue;
    for (let at = from; at < to; at++) {
      if (a[at] === b[at]) continue;
      const last = stretches.at(-1);
      if (last && at - last.end < SAME_STRETCH) last.end = at + 1;
      else stretches.push({ start: at, end: at + 1 });
      count++;
    }
    if (stretches.length > MOST_STRETCHES || count > Math.min(MOST_BYTES, a.length / 2)) return null;
  }
  return count > 0 ? stretches : null;
}

/** Where pixels are stored as they are, a retouch changes few bytes too: some in each of several rows. */
function mayBeRetouch(file: Buffer, format: Format, [{ start, end }, ...more]: Stretch[]): boolean {
  const isPlain = format === 'bmp' || (format === 'tiff' && (new Tiff(file).first.number(TAG.compression) ?? 1) === 1);
  const length = end - start;
  return isPlain && (more.length > 0 || (length > 1 && length < LEAST_LOST) || length > 2 ** 15);
}

function hasBlankStretch(file: Buffer, stretches: Stretch[]): boolean {
  return stretches.some(({ start, end }) => end - start >= LEAST_LOST && isPadding(file.subarray(start, end)));
}

/** Whether the JPEG around the first difference, be it the picture, a preview or a gain map, reads without a flaw. */
function isExactAround(file: Buffer, start: number): boolean {
  const jpeg = file.subarray(start);
  const header = readJpegHeader(jpeg);
  const end = header && findJpegEnd(jpeg, header);
  return Boolean(header && end && isExactScan(jpeg.subarray(0, end), header));
}

/** Where the innermost JPEG around an offset begins. */
function jpegAround(file: Buffer, offset: number): number {
  let start = offset + 1;
  for (let tries = 0; start > 0 && tries < 16; tries++) {
    start = file.lastIndexOf('\xff\xd8\xff', start - 1, 'latin1');
    const header = start < 0 ? null : readJpegHeader(file.subarray(start));
    if (header && start + (findJpegEnd(file.subarray(start), header) ?? 0) > offset) return start;
  }
  return -1;
}

function decodesWithoutWarning(file: Buffer): Promise<boolean> {
  const pipeline = sharp(file, { failOn: 'warning', limitInputPixels: false, unlimited: true });
  return pipeline
    .resize(64, 64, { fit: 'fill', fastShrinkOnLoad: false })
    .raw()
    .toBuffer()
    .then(
      () => true,
      () => false,
    );
}

/** Null if the files are not such twins, or differ only in metadata that may have been meant. */
export async function findRot(first: Uint8Array, second: Uint8Array): Promise<Rot | null> {
  const [a, b] = [first, second].map((file) => Buffer.from(file.buffer, file.byteOffset, file.length));
  const [stretches, format] = [differingStretches(a, b), sniffFormat(a)];
  if (!stretches || !format || mayBeRetouch(a, format, stretches)) return null;

  const inner = Math.max(...[a, b].map((file) => jpegAround(file, stretches[0].start)));
  const tests: ((file: Buffer) => boolean | Promise<boolean>)[] = [
    (file) => format !== 'png' || !pngChunks(file).some((chunk) => failsChecksum(file, chunk)),
    (file) => inner < 0 || isExactAround(file, inner),
    (file) => !hasBlankStretch(file, stretches),
    decodesWithoutWarning,
  ];
  for (const passes of tests) {
    const [ofA, ofB] = [await passes(a), await passes(b)];
    if (ofA !== ofB) return ofA ? 'b' : 'a';
  }

  const [ofA, ofB] = [await decodePicture(a, FULL_SIZE), await decodePicture(b, FULL_SIZE)];
  if (ofA.raster.width !== ofB.raster.width || ofA.raster.height !== ofB.raster.height) return 'unknown';
  const seams = seamsOf(ofA.raster, ofB.raster);
  if (!seams) return null;
  return seams[0] > CLEAR_SEAM * seams[1] ? 'a' : seams[1] > CLEAR_SEAM * seams[0] ? 'b' : 'unknown';
}

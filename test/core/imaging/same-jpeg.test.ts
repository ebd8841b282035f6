import { expect, test } from 'vitest';
import { renderPicture } from '../../../core/imaging/decode.ts';
import { isSameJpegPicture } from '../../../core/imaging/same-jpeg.ts';
import { join, withSegment, withXmp } from '../../support/formats/bytes.ts';
import { drawnRaster, pipelineOf, writeJpeg } from '../../support/formats/samples.ts';
import { EXIF_TAGS, writeTiff } from '../../support/formats/tiff.ts';

const raster = await drawnRaster(1, 96, 64);
const plain = await writeJpeg(raster);
const withExif = (tags) => withSegment(plain, 0xe1, 'Exif\0\0', writeTiff([tags]));
const changedAt = (at: number) => Buffer.from(plain.with(at, plain[at] ^ 1));

test.each([
  ['EXIF', withExif(EXIF_TAGS)],
  ['an orientation that turns nothing', withExif({ 274: 1 })],
  ['XMP', withXmp(plain, '<x/>')],
  ['a comment', withSegment(plain, 0xfe, 'Holiday')],
  ['bytes after the end', join(plain, 'trailer')],
])('%s leaves the picture the same', async (_, tagged) => {
  expect([isSameJpegPicture(plain, tagged), isSameJpegPicture(tagged, plain)]).toEqual([true, true]);
  expect(await renderPicture(tagged, 96)).toEqual(await renderPicture(plain, 96));
});

test.each([
  ['another orientation', withExif({ 274: 3 })],
  ['a profile', withSegment(plain, 0xe2, 'ICC_PROFILE\0', [1, 1], 'curves')],
  ['a colour transform', withSegment(plain, 0xee, 'Adobe', [0, 100, 0, 0, 0, 0, 0])],
  ['one quantisation step', changedAt(plain.indexOf(Buffer.of(0xff, 0xdb)) + 9)],
  ['one bit of the scan', changedAt(plain.length - 20)],
  ['a missing end', plain.subarray(0, -2)],
])('%s may change it', (_, other) => {
  expect([isSameJpegPicture(plain, other), isSameJpegPicture(other, plain)]).toEqual([false, false]);
});

test('other formats are left to their pixels', async () => {
  const png = await pipelineOf(raster).png().toBuffer();
  expect(isSameJpegPicture(png, png)).toBe(false);
});

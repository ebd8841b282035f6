import { execFileSync } from 'node:child_process';
import { truncateSync } from 'node:fs';
import { join as joinPath } from 'node:path';
import { crc32, deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { decodePicture } from '../../../core/imaging/decode.ts';
import { MAX_FILE_BYTES } from '../../../core/imaging/limits.ts';
import { readPhoto } from '../../../core/imaging/read-photo.ts';
import { writeBmp } from '../../support/formats/bmp.ts';
import { be16, be32, join } from '../../support/formats/bytes.ts';
import { difference, drawnRaster, pipelineOf, WRITERS } from '../../support/formats/samples.ts';
import { writeTiff } from '../../support/formats/tiff.ts';
import { scratchFolder, writeTree } from '../../support/scratch.ts';

const small = await drawnRaster(3, 192, 128);
const large = await drawnRaster(5, 1200, 800);
const refusal = (message: RegExp, lasting = true) => ({
  name: 'UnreadableError',
  lasting,
  message: expect.stringMatching(message),
});
const top = ({ width, height, data }: typeof small) => ({
  width,
  height: height >> 2,
  data: data.subarray(0, width * (height >> 2) * 3),
});

describe('a file that is cut off', () => {
  test.each([
    ['a small JPEG', () => WRITERS.jpeg(small), 192],
    ['a JPEG that libvips shrinks', () => WRITERS.jpeg(large), 300],
    ['a JPEG that would be read by block means', () => WRITERS.jpeg(large), 100],
    ['a progressive JPEG', () => pipelineOf(large).jpeg({ progressive: true, quality: 95 }).toBuffer(), 100],
    ['a PNG', () => WRITERS.png(large), 100],
  ])('is read as far as it goes, and marked: %s', async (_, write, side) => {
    const bytes = await write();
    const [whole, cut] = [
      await decodePicture(bytes, side),
      await decodePicture(bytes.subarray(0, bytes.length * 0.7), side),
    ];
    expect([whole.facts.damaged, cut.facts.damaged]).toEqual([false, true]);
    expect(difference(top(cut.raster), top(whole.raster))).toBeLessThan(4);
  });

  test.each(Object.entries(WRITERS))('never passes for whole: %s', async (_, write) => {
    const bytes = await write(small);
    for (const share of [0.05, 0.5, 0.95]) {
      const outcome = await decodePicture(bytes.subarray(0, bytes.length * share), 100).then(
        ({ facts }) => (facts.damaged ? 'damaged' : 'whole'),
        (error) => error.name,
      );
      expect(['damaged', 'UnreadableError']).toContain(outcome);
    }
  });

  test.each([100, 300, 1200])(
    'is marked even when it was given an end marker, or lost only its last rows (at %i px)',
    async (side) => {
      const bytes = await WRITERS.jpeg(large);
      for (const cut of [join(bytes.subarray(0, bytes.length / 2), [0xff, 0xd9]), bytes.subarray(0, -40)]) {
        expect((await decodePicture(cut, side)).facts.damaged).toBe(true);
      }
    },
  );
});

test.each(['png', 'tiff'] as const)('%s whose data is garbled in the middle never passes for whole', async (format) => {
  const bytes = await WRITERS[format](small);
  bytes.fill(0xff, bytes.length >> 1, (bytes.length >> 1) + 300);
  expect(
    await decodePicture(bytes, 100).then(
      ({ facts }) => facts.damaged,
      ({ lasting }) => lasting,
    ),
  ).toBe(true);
});

test('stray bytes between segments, and a trailer, are not damage', async () => {
  const bytes = await WRITERS.jpeg(small);
  const scan = bytes.indexOf(Buffer.of(0xff, 0xda));
  const { raster, facts } = await decodePicture(
    join(bytes.subarray(0, scan), [0, 0, 0], bytes.subarray(scan), 'SEFT'),
    192,
  );
  expect(facts.damaged).toBe(false);
  expect(difference(raster, small)).toBeLessThan(3);
});

describe('what is only unusual is not damaged', () => {
  const pixels = (side: number, data: Buffer) => ({
    256: side,
    257: side,
    258: 8,
    262: 1,
    273: { data },
    278: side,
    279: data.length,
  });

  test('a TIFF in one strip of more than 50 MiB is read', async () => {
    const tiff = writeTiff([{ ...pixels(7400, deflateSync(Buffer.alloc(7400 ** 2, 90), { level: 1 })), 259: 8 }]);
    const { raster, facts } = await decodePicture(tiff, 8);
    expect([raster.data[0], facts.damaged]).toEqual([90, false]);
  });

  test('a variant that the decoder lacks is skipped, and only a file that is cut short is to be restored', async () => {
    const jpeg = await WRITERS.jpeg(small);
    const frame = jpeg.indexOf(Buffer.of(0xff, 0xc0));
    const variant = (marker: number, precision: number) =>
      join(jpeg.subarray(0, frame + 1), [marker, 0, 17, precision], jpeg.subarray(frame + 5));
    const zstandard = writeTiff([{ ...pixels(8, Buffer.alloc(64, 1)), 259: 50_000 }]);
    for (const bytes of [variant(0xc1, 12), variant(0xc5, 8), zstandard]) {
      await expect(decodePicture(bytes, 100)).rejects.toMatchObject(
        refusal(/cannot be decoded.*; if another program opens/),
      );
    }
    await expect(decodePicture(jpeg.subarray(0, frame), 100)).rejects.toMatchObject(
      refusal(/restore the file from a backup/),
    );
  });
});

describe('a refusal names its cause', () => {
  test('for nothing, and for what is no picture', async () => {
    await expect(decodePicture(new Uint8Array(), 100)).rejects.toMatchObject(refusal(/empty/));
    await expect(decodePicture(join('<html>404</html>'), 100)).rejects.toMatchObject(refusal(/not a picture/));
  });

  test('for too many pixels, before any is decoded', async () => {
    const jpeg = await WRITERS.jpeg(small);
    jpeg.set(be16(25_000, 28_000), jpeg.indexOf(Buffer.of(0xff, 0xc0)) + 5);
    await expect(decodePicture(jpeg, 100)).rejects.toMatchObject(
      refusal(/28000 × 25000 pixels, over the limit of 500 megapixels/),
    );

    const progressive = await pipelineOf(small).jpeg({ progressive: true }).toBuffer();
    progressive.set(be16(15_000, 15_000), progressive.indexOf(Buffer.of(0xff, 0xc2)) + 5);
    await expect(decodePicture(progressive, 100)).rejects.toMatchObject(refusal(/limit of 210 megapixels/));

    const png = await WRITERS.png(small);
    png.set(be32(50_000, 50_000), 16);
    png.set(be32(crc32(png.subarray(12, 29))), 29);
    const bmp = writeBmp({ width: 50_000, height: 50_000, depth: 24, body: [] });
    const jxl = join([0xff, 0x0a, 0xfc, 0xff, 0x9f, 0xff]);
    for (const bytes of [png, bmp, jxl])
      await expect(decodePicture(bytes, 100)).rejects.toMatchObject(refusal(/over the limit/));
  });

  test('for too large a file, before it is read', async () => {
    const path = joinPath(writeTree(scratchFolder(), { 'huge.tif': 'II*\0' }), 'huge.tif');
    truncateSync(path, MAX_FILE_BYTES + 1);
    await expect(readPhoto(path)).rejects.toMatchObject(refusal(/limit of 1024 MiB/));
  });

  test('for a file that is gone, which is worth another try', async () => {
    await expect(readPhoto(joinPath(scratchFolder(), 'gone.jpg'))).rejects.toMatchObject(refusal(/gone/, false));
  });

  test.skipIf(process.platform === 'win32')('for a pipe, without waiting on it', async () => {
    const path = joinPath(scratchFolder(), 'pipe.jpg');
    execFileSync('mkfifo', [path]);
    await expect(readPhoto(path)).rejects.toMatchObject(refusal(/not an ordinary file/, false));
  });
});

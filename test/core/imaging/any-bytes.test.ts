// Each parser of ours gives a result or a refusal for any bytes, and does work in proportion to them.
import * as fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { readMatrixProfile } from '../../../core/imaging/colour/icc.ts';
import { convertToSrgb } from '../../../core/imaging/colour/space.ts';
import { boxesOf } from '../../../core/imaging/containers/boxes.ts';
import { pngChunks, riffChunks } from '../../../core/imaging/containers/chunks.ts';
import { Tiff } from '../../../core/imaging/containers/tiff.ts';
import { decodePicture } from '../../../core/imaging/decode.ts';
import { openBmp } from '../../../core/imaging/formats/bmp.ts';
import { heifFacts, heifSpace } from '../../../core/imaging/formats/heif.ts';
import { openJpeg } from '../../../core/imaging/formats/jpeg.ts';
import { readJxlHeader } from '../../../core/imaging/formats/jxl-header.ts';
import { openRaw } from '../../../core/imaging/formats/raw.ts';
import { captureOf, readExif } from '../../../core/imaging/metadata/capture.ts';
import { sniffFormat } from '../../../core/imaging/recognise.ts';
import { UnreadableError } from '../../../core/imaging/unreadable.ts';
import { writeBmp } from '../../support/formats/bmp.ts';
import { be16, join, le16, le32, withSegment, withXmp } from '../../support/formats/bytes.ts';
import { randomJpeg } from '../../support/formats/plain-jpeg.ts';
import { RAW_KINDS } from '../../support/formats/raw.ts';
import { drawnRaster, pipelineOf, WRITERS, writeRaw } from '../../support/formats/samples.ts';
import { EXIF_TAGS, writeTiff } from '../../support/formats/tiff.ts';
import { mutationsOf } from '../../support/mutations.ts';

const raster = await drawnRaster(1, 32, 32);
const files = Object.fromEntries(
  await Promise.all(Object.entries(WRITERS).map(async ([format, write]) => [format, await write(raster)])),
);
const exif = writeTiff([EXIF_TAGS, { 330: { directory: { 262: 32803 } } }]);
const xmp =
  '<dc:subject><rdf:li>a</rdf:li></dc:subject> exif:GPSLatitude="1,2.5N" exif:DateTimeOriginal="2020-01-02T03:04"';
const profile = (await sharp(await pipelineOf(raster).withIccProfile('p3').png().toBuffer()).metadata()).icc;
const jpegs = [
  randomJpeg(new Random(1), 40, 40, [2, 2], 0),
  randomJpeg(new Random(2), 40, 40, [2, 1], 2),
  withXmp(
    withSegment(withSegment(files.jpeg, 0xe1, 'Exif\0\0', exif), 0xed, 'Photoshop 3.0\0\x1c\x02\x19', be16(1), 'a'),
    xmp,
  ),
  join(
    withSegment(files.jpeg, 0xe2, 'MPF\0', writeTiff([{ 45058: le32(0x20002, 0, 0, 0) }])),
    files.heic.subarray(0, 64),
  ),
  await pipelineOf(raster).jpeg({ progressive: true }).toBuffer(),
];
const bitmaps = [
  files.bmp,
  writeBmp({
    width: 9,
    height: 3,
    depth: 4,
    compression: 2,
    table: [1, 2],
    body: [3, 1, 0, 2, 1, 1, 0, 3, 1, 2, 0, 0, 0, 1],
  }),
  writeBmp({ width: 2, height: -1, depth: 16, compression: 3, table: [0xf800, 0x7e0, 0x1f], body: le16(1, 2) }),
];
const raws = await Promise.all(Object.keys(RAW_KINDS).map((kind) => writeRaw(kind, raster, 6, Buffer.alloc(64))));

const PARSERS: [string, Buffer[], (bytes: Buffer) => unknown][] = [
  ['signatures', [...Object.values(files), ...raws], sniffFormat],
  ['JPEG, with its block means', jpegs, (bytes) => openJpeg(bytes, 1).facts()],
  ['EXIF, XMP and IPTC', [exif, join(xmp)], (bytes) => captureOf(readExif(bytes), bytes, bytes)],
  ['RAW', raws, async (bytes) => (await openRaw(bytes, 1)).facts()],
  ['HEIF', [files.heic, files.avif], (bytes) => [heifFacts(bytes, {}), heifSpace(bytes)]],
  ['the JPEG XL header', [files.jxl], readJxlHeader],
  ['PNG and RIFF chunks', [files.png, files.webp], (bytes) => [pngChunks(bytes), riffChunks(bytes, 12)]],
  [
    'ICC',
    [profile],
    (bytes) => [readMatrixProfile(bytes)].map((space) => space && convertToSrgb(new Uint8Array(3), space)),
  ],
  ['BMP', bitmaps, (bytes) => expect(openBmp(bytes).picture.data.length).toBeLessThanOrEqual(4096 * bytes.length)],
];

async function holdsFor(samples: Buffer[], parse: (bytes: Buffer) => unknown, numRuns: number): Promise<void> {
  let results = 0;
  const anyBytes = fc.oneof(
    { arbitrary: mutationsOf(samples), weight: 9 },
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
  );
  const property = fc.asyncProperty(anyBytes, async (bytes) => {
    try {
      await parse(bytes);
      results++;
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
    }
  });
  await fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
  // Mutations that broke every file at its first byte would test nothing.
  expect(results).toBeGreaterThan(numRuns / 20);
}

test.each(PARSERS)('%s', (_, samples, parse) => holdsFor(samples, parse, 1000));

test('the whole decoder', () =>
  holdsFor(
    [...Object.values(files), ...jpegs],
    async (bytes) => {
      const {
        raster: { width, height, data },
        facts,
      } = await decodePicture(bytes, 4);
      expect(data.length).toBe(width * height * 3);
      expect(JSON.parse(JSON.stringify(facts))).toEqual(facts);
    },
    300,
  ));

describe('structures that would never end', () => {
  test('directories that form a loop are each read once', () => {
    const looping = join('II*\0', le32(8), le16(1, 330, 4), le32(1, 8, 8));
    expect(new Tiff(looping).pictures({ nested: true })).toHaveLength(1);
  });

  test('a million empty boxes are not all kept', () => {
    expect(boxesOf(Buffer.alloc(8_000_000, '\0\0\0\x08free', 'latin1')).length).toBeLessThan(10_000);
  });

  test('a RAW file of nothing but start markers is refused', async () => {
    await expect(openRaw(join('IIRO', Buffer.alloc(4_000_000, 'ffd8ffe00002', 'hex')), 1)).rejects.toThrow(
      UnreadableError,
    );
  });
});

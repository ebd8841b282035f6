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
import { beforeGarbage, isPlainlyBroken } from '../../../core/imaging/damage/signs.ts';
import { decodePicture } from '../../../core/imaging/decode.ts';
import { openBmp } from '../../../core/imaging/formats/bmp.ts';
import { heifFacts, heifSpace } from '../../../core/imaging/formats/heif.ts';
import { openJpeg } from '../../../core/imaging/formats/jpeg.ts';
import { readJxlHeader } from '../../../core/imaging/formats/jxl-header.ts';
import { openRaw } from '../../../core/imaging/formats/raw.ts';
import { aloneIn } from '../../../core/imaging/inventory/compare.ts';
import { inventoryOf } from '../../../core/imaging/inventory/inventory.ts';
import { captureOf, readExif } from '../../../core/imaging/metadata/capture.ts';
import { sniffFormat } from '../../../core/imaging/recognise.ts';
import { UnreadableError } from '../../../core/imaging/unreadable.ts';
import { writeBmp } from '../../support/formats/bmp.ts';
import { be32, box, join, le16, le32, withSegment, xmpPacket } from '../../support/formats/bytes.ts';
import { auxiliary, writeHeic } from '../../support/formats/heic.ts';
import {
  dataset,
  withExtendedXmp,
  withGifExtension,
  withIptc,
  withPngChunk,
  withWebpChunk,
} from '../../support/formats/insert.ts';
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
const xmp = xmpPacket(
  '<dc:subject><rdf:Bag><rdf:li>a</rdf:li><rdf:li own:b="c"/></rdf:Bag></dc:subject>',
  'exif:GPSLatitude="1,2.5N" exif:DateTimeOriginal="2020-01-02T03:04"',
);
const profile = (await sharp(await pipelineOf(raster).withIccProfile('p3').png().toBuffer()).metadata()).icc;
const jpegs = [
  randomJpeg(new Random(1), 40, 40, [2, 2], 0),
  randomJpeg(new Random(2), 40, 40, [2, 1], 2),
  withExtendedXmp(withIptc(withSegment(files.jpeg, 0xe1, 'Exif\0\0', exif), dataset(25, 'a')), xmp),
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

const notes = join('ACME\0\0', le16(2, 1, 7), le32(8, 40), le16(2, 3), le32(1, 5, 0), 'settings');
const laden = [
  writeTiff([
    { ...EXIF_TAGS, 700: xmp, 34675: profile, 34665: { directory: { 37500: notes, 37510: join('UNICODE\0a\0') } } },
  ]),
  withPngChunk(withPngChunk(files.png, 'eXIf', exif), 'tEXt', 'Raw profile type exif\0\nexif\n 2\n4949\n'),
  withWebpChunk(files.webp, 'XMP ', xmp),
  withGifExtension(files.gif, 0xff, 'ICCRGBG1012', profile),
  writeHeic(raster, { exif, items: [auxiliary(raster, 'depth')], properties: [box('clap', be32(1, 1, 1, 1))] }),
  join(box('JXL ', '\r\n\x87\n'), box('Exif', be32(0), exif), box('jbrd', [1, 2, 6]), box('jxlc', files.jxl)),
];
const everything = [...Object.values(files), ...jpegs, ...bitmaps, ...raws, ...laden];

const PARSERS: [string, Buffer[], (bytes: Buffer) => unknown][] = [
  ['signatures', [...Object.values(files), ...raws], sniffFormat],
  ['JPEG, with its block means', jpegs, (bytes) => openJpeg(bytes, 1).facts()],
  ['EXIF, XMP and IPTC', [exif, xmp], (bytes) => captureOf(readExif(bytes), bytes, bytes)],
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

test('the inventory, in which a file never has anything that it lacks itself', () =>
  holdsFor(
    everything,
    (bytes) => expect(aloneIn(inventoryOf(bytes), inventoryOf(Buffer.from(bytes)))).toEqual([]),
    4000,
  ));

test('the signs of damage', () =>
  holdsFor(everything, (bytes) => [beforeGarbage(bytes), isPlainlyBroken(bytes, sniffFormat(bytes) ?? 'jpeg')], 1000));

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

  test.each([
    ['XMP nested without end', withWebpChunk(files.webp, 'XMP ', '<a xmlns:b="c">'.repeat(200_000))],
    ['a million segments', join([0xff, 0xd8], Buffer.alloc(5_000_000, 'ffe5000361', 'hex'))],
    [
      'fields that all hold the whole file',
      join('II*\0', le32(8), le16(1000), Buffer.alloc(4_000_000, join(le16(9, 7), le32(3_000_000, 8)))),
    ],
  ])('%s is something of its own', (_, bytes) => {
    expect(aloneIn(inventoryOf(bytes), [])).not.toEqual([]);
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

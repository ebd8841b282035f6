import { brotliCompressSync } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { decodePicture } from '../../../core/imaging/decode.ts';
import { captureOf, readExif } from '../../../core/imaging/metadata/capture.ts';
import { be16, be32, box, join, le32, withSegment, withXmp } from '../../support/formats/bytes.ts';
import { writeHeic } from '../../support/formats/heic.ts';
import { drawnRaster, pipelineOf, writeJpeg, writeJxl } from '../../support/formats/samples.ts';
import { CAPTURE, EXIF_TAGS, type Tags, writeTiff } from '../../support/formats/tiff.ts';

const raster = await drawnRaster(3, 96, 64);
const jpeg = await writeJpeg(raster);
const exif = writeTiff([EXIF_TAGS], 'MM\0*');
const tagged = withSegment(jpeg, 0xe1, 'Exif\0\0', exif);
const factsOf = async (bytes: Buffer) => (await decodePicture(bytes, 96)).facts;
const captured = (tags: Tags) => captureOf(readExif(writeTiff([tags])));

describe('date, camera and place', () => {
  test.each(['jpeg', 'png', 'webp', 'avif'] as const)('are read from %s', async (format) => {
    expect(await factsOf(await sharp(tagged).keepExif().toFormat(format).toBuffer())).toMatchObject(CAPTURE);
  });

  test('are read from HEIC, TIFF and JPEG XL', async () => {
    const pixels = { 256: 1, 257: 1, 258: 8, 262: 1, 273: { data: Buffer.of(9, 9) }, 279: 1 };
    const container = join(box('JXL ', '\r\n\x87\n'), box('ftyp', 'jxl ', be32(0), 'jxl '));
    const codestream = box('jxlc', await writeJxl(raster));
    const files = [
      writeHeic(raster, { exif }),
      writeTiff([{ ...pixels, ...EXIF_TAGS }]),
      join(container, box('Exif', be32(0), exif), codestream),
      join(container, box('brob', 'Exif', brotliCompressSync(join(be32(0), exif))), codestream),
    ];
    for (const bytes of files) expect(await factsOf(bytes)).toMatchObject(CAPTURE);
  });

  test.each(['', 'Exif\0\0', '\xff\xe1\x10\0Exif\0\0'])(
    'are read from HEIC whose EXIF begins with %j',
    async (exifHead) => {
      expect(await factsOf(writeHeic(raster, { exif, exifHead }))).toMatchObject(CAPTURE);
    },
  );

  test('come from XMP where there is no EXIF', async () => {
    const attributes =
      'exif:DateTimeOriginal="2024-05-17T14:03:09.250+02:00" exif:GPSLatitude="33,51.6S" tiff:Model="Z9"';
    const elements = `<exif:GPSLongitude>151,12,30E</exif:GPSLongitude><tiff:Make>ACME</tiff:Make>
      <xap:CreatorTool xmlns:xap="http://ns.adobe.com/xap/1.0/">Firmware 2</xap:CreatorTool>`;
    expect(await factsOf(withXmp(jpeg, elements, attributes))).toMatchObject(CAPTURE);
  });

  test.each(['0000:00:00 00:00:00', '    :  :     :  :  ', '2024:02:31 10:00:00', ''])('"%s" is no date', (date) => {
    expect(captured({ 34665: { directory: { 36867: date } } }).capturedAt).toBeNull();
  });

  test('the date of the last change is no date of capture', () => {
    expect(captured({ 306: '2024:05:17 14:03:09' }).capturedAt).toBeNull();
  });

  test.each([
    [0, 1],
    [0, 0],
    [400, 1],
  ])('%i/%i degrees each way is no place', (above, below) => {
    expect(captured({ 34853: { directory: { 2: [[above, below]], 4: [[above, below]] } } }).gps).toBeNull();
  });
});

test.each([10, 37, 50, 75, 90, 100])('JPEG quality %i is recognised', async (quality) => {
  expect((await factsOf(await pipelineOf(raster).jpeg({ quality }).toBuffer())).jpegQuality).toBe(quality);
});

describe('what a file holds beside its picture', () => {
  const video = join(box('ftyp', 'mp42', be32(0), 'isom'), box('mdat', 'frames'));
  const announced = withXmp(jpeg, 'GCamera:MotionPhoto="1" xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/"');

  test('counts only while the data is there', async () => {
    expect((await factsOf(join(announced, video))).extras).toEqual(['video']);
    expect((await factsOf(announced)).extras).toEqual([]);
  });

  test('is found in an Ultra HDR file, whose picture is still the plain one', async () => {
    const ultra = await sharp(jpeg).withGainMap().jpeg({ quality: 95 }).toBuffer();
    expect(await factsOf(ultra)).toMatchObject({ extras: ['gain map'], frames: 1, width: 96, damaged: false });
  });

  test('is found as a depth map, appended or inside XMP', async () => {
    const appended = join(jpeg, withXmp(jpeg, 'xmlns:depthData="http://ns.apple.com/depthData/1.0/"'));
    const inside = withSegment(jpeg, 0xe1, 'http://ns.adobe.com/xmp/extension/\0', 'GDepth:Data="AAAA"');
    for (const bytes of [appended, inside]) expect((await factsOf(bytes)).extras).toEqual(['depth map']);
  });

  test('is found in HEIC', async () => {
    const spare = ['urn:com:apple:photo:2020:aux:hdrgainmap', 'urn:mpeg:hevc:2015:auxid:2'].map((urn) =>
      box('auxC', be32(0), urn, [0]),
    );
    expect((await factsOf(join(writeHeic(raster, { spare }), box('mpvd', video)))).extras).toEqual([
      'video',
      'gain map',
      'depth map',
    ]);
  });

  test('is a second frame in a stereo pair, and none in a JPEG with a large preview', async () => {
    const listing = (...types: number[]) =>
      join(
        withSegment(jpeg, 0xe2, 'MPF\0', writeTiff([{ 45058: le32(...types.flatMap((type) => [type, 0, 0, 0])) }])),
        jpeg,
      );
    expect((await factsOf(listing(0x20020002, 0x20002))).frames).toBe(2);
    expect((await factsOf(listing(0x20030000, 0x10002))).frames).toBe(1);
  });
});

describe('annotations', () => {
  const keywords = (...words: string[]) =>
    withXmp(
      jpeg,
      `<dc:subject><rdf:Bag>${words.map((word) => `<rdf:li>${word}</rdf:li>`).join('\n')}</rdf:Bag></dc:subject>`,
    );
  const annotationsOf = async (bytes: Buffer) => (await factsOf(bytes)).annotations;

  test('are the same for the same words, in XMP, IPTC or Windows tags', async () => {
    const iptc = ['Rome', 'Anna'].map((word) => join([0x1c, 2, 25], be16(word.length), word));
    const windows = writeTiff([{ 40094: Buffer.from('Anna;Rome\0', 'utf16le') }]);
    const expected = await annotationsOf(keywords('Anna', 'Rome'));
    expect(expected).toMatch(/^[0-9a-f]{16}$/);
    expect(
      await annotationsOf(withSegment(jpeg, 0xed, 'Photoshop 3.0\0', '8BIM', be16(0x404, 0), be32(18), ...iptc)),
    ).toBe(expected);
    expect(await annotationsOf(withSegment(jpeg, 0xe1, 'Exif\0\0', windows))).toBe(expected);
    expect(await annotationsOf(keywords('Anna'))).not.toBe(expected);
  });

  test('include a rating, but not the zero that cameras write', async () => {
    expect(await annotationsOf(withXmp(jpeg, '<xmp:Rating>4</xmp:Rating>'))).toBeDefined();
    expect(await annotationsOf(withXmp(tagged, '<xmp:Rating>0</xmp:Rating>'))).toBeUndefined();
  });
});

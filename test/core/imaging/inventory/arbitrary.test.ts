// Whatever is put into a file, in whichever place its format offers, is reported as that file's own.
import { brotliCompressSync, deflateSync } from 'node:zlib';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { aloneIn } from '../../../../core/imaging/inventory/compare.ts';
import { inventoryOf } from '../../../../core/imaging/inventory/inventory.ts';
import { be16, be32, box, join, withSegment, withXmp, xmpPacket } from '../../../support/formats/bytes.ts';
import { auxiliary, writeHeic } from '../../../support/formats/heic.ts';
import {
  dataset,
  rawProfile,
  resource,
  withExtendedXmp,
  withGifExtension,
  withIptc,
  withPngChunk,
  withResources,
  withWebpChunk,
} from '../../../support/formats/insert.ts';
import { drawnRaster, pipelineOf, WRITERS } from '../../../support/formats/samples.ts';
import { writeTiff } from '../../../support/formats/tiff.ts';

const raster = await drawnRaster(1, 32, 32);
const plain = Object.fromEntries(
  await Promise.all(
    Object.entries(WRITERS).flatMap(([format, write]) =>
      format === 'raw' ? [] : [(async () => [format, await write(raster)])()],
    ),
  ),
);
const { jpeg, png, webp, gif, heic, avif, bmp } = plain;
const jxl = join(box('JXL ', '\r\n\x87\n'), box('ftyp', 'jxl ', be32(0), 'jxl '), box('jxlc', plain.jxl));
const progressive = await pipelineOf(raster).jpeg({ progressive: true }).toBuffer();
const lastScan = progressive.lastIndexOf(Buffer.of(0xff, 0xda));
const pixel = { 256: 1, 257: 1, 258: 8, 262: 1, 273: { data: Buffer.of(9) }, 279: 1 };

/** What is inserted, and numbers and names from the ranges that no standard has assigned. */
const anything = fc.record({
  data: fc.uint8Array({ minLength: 4, maxLength: 300 }).map((bytes) => join('+', bytes, '+')),
  text: fc.string({ unit: 'grapheme', maxLength: 40 }).map((text) => `(${text})`),
  tag: fc.integer({ min: 52_600, max: 59_000 }),
  small: fc.integer({ min: 0, max: 15 }),
  name: fc.stringMatching(/^q[a-z]{3}$/),
});
const escaped = (text) => text.replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const utf8 = (text) => Buffer.from(text);

const EXIF = {
  'an unknown tag': ({ tag, data }) => writeTiff([{ [tag]: data }]),
  'a tag of the photo': ({ tag, data }) => writeTiff([{ 34665: { directory: { [tag]: data } } }], 'MM\0*'),
  'a GPS tag': ({ tag, data }) => writeTiff([{ 34853: { directory: { [tag]: data } } }]),
  'a tag of the thumbnail': ({ tag, data }) => writeTiff([{ 274: 1 }, { [tag]: data }]),
  'a user comment': ({ text }) => writeTiff([{ 34665: { directory: { 37510: join('ASCII\0\0\0', utf8(text)) } } }]),
  'maker notes': ({ data }) => writeTiff([{ 34665: { directory: { 37500: data } } }]),
  'bytes that no tag names': ({ data }) => writeTiff([{ 274: 1 }], 'II*\0', data.toString('latin1')),
  'no structure': ({ data }) => data,
};
const XMP = {
  'an attribute': ({ name, text }) => xmpPacket('', `own:${name}="${escaped(text)}"`),
  'a property of a known namespace': ({ name, text }) => xmpPacket(`<xmp:${name}>${escaped(text)}</xmp:${name}>`),
  'a structure in a list': ({ name, text }) =>
    xmpPacket(
      `<own:a><rdf:Seq><rdf:li rdf:parseType="Resource"><own:${name}>${escaped(text)}</own:${name}></rdf:li></rdf:Seq></own:a>`,
    ),
  'a second language': ({ text }) =>
    xmpPacket(
      `<dc:title><rdf:Alt><rdf:li xml:lang="x-default"/><rdf:li xml:lang="de">${escaped(text)}</rdf:li></rdf:Alt></dc:title>`,
    ),
  'text after the packet': ({ text }) => join(xmpPacket(''), utf8(escaped(text))),
  'no structure': ({ data }) => data,
};
const EXIF_HOMES = {
  JPEG: (exif) => withSegment(jpeg, 0xe1, 'Exif\0\0', exif),
  PNG: (exif) => withPngChunk(png, 'eXIf', exif),
  'a PNG text': (exif) => withPngChunk(png, 'zTXt', 'Raw profile type exif\0\0', deflateSync(rawProfile('exif', exif))),
  WebP: (exif) => withWebpChunk(webp, 'EXIF', exif),
  HEIC: (exif) => writeHeic(raster, { exif }),
  'JPEG XL': (exif) => join(jxl, box('brob', 'Exif', brotliCompressSync(join(be32(0), exif)))),
};
const XMP_HOMES = {
  JPEG: (xmp) => withSegment(jpeg, 0xe1, 'http://ns.adobe.com/xap/1.0/\0', xmp),
  'extended XMP': (xmp) => withExtendedXmp(withXmp(jpeg, ''), xmp),
  PNG: (xmp) => withPngChunk(png, 'iTXt', 'XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(xmp)),
  WebP: (xmp) => withWebpChunk(webp, 'XMP ', xmp),
  GIF: (xmp) => withGifExtension(gif, 0xff, 'XMP DataXMP', xmp),
  TIFF: (xmp) => writeTiff([{ ...pixel, 700: xmp }]),
  HEIC: (data) => writeHeic(raster, { items: [{ type: 'mime', contentType: 'application/rdf+xml', data }] }),
  'JPEG XL': (xmp) => join(jxl, box('xml ', xmp)),
};
const crossed = (standard, contents, homes) =>
  Object.entries(homes).flatMap(([home, put]) =>
    Object.entries(contents).map(([what, write]) => [
      `${standard} with ${what}, in ${home}`,
      (made) => put(write(made)),
    ]),
  );

const PLACES = [
  ...crossed('EXIF', EXIF, EXIF_HOMES),
  ...crossed('XMP', XMP, XMP_HOMES),
  ...Object.entries({ jpeg, png, webp, gif, heic, avif, bmp, jxl, tiff: plain.tiff }).map(([format, file]) => [
    `bytes after a ${format} file`,
    ({ data }) => join(file, data),
  ]),
  ...Object.entries({
    'a JPEG segment': ({ small, data }) => withSegment(jpeg, 0xe0 + small, data),
    'a JPEG comment': ({ data }) => withSegment(jpeg, 0xfe, data),
    'a comment that begins as a stamp': ({ text }) => withSegment(jpeg, 0xfe, 'Lavc59.37.100 ', utf8(text)),
    'a comment between scans': ({ data }) =>
      join(
        progressive.subarray(0, lastScan),
        [0xff, 0xfe],
        be16(data.length + 2),
        data,
        progressive.subarray(lastScan),
      ),
    'the end of a JFIF header': ({ data }) => withSegment(jpeg, 0xe0, 'JFIF\0', [1, 1, 0, 0, 1, 0, 1, 0, 0], data),
    'a comment in an appended picture': ({ data }) => join(jpeg, withSegment(jpeg, 0xfe, data)),
    'bytes before the end marker': ({ text }) => join(jpeg.subarray(0, -2), utf8(text), jpeg.subarray(-2)),
    'an IPTC dataset': ({ small, data }) => withIptc(jpeg, dataset(220 + small, data)),
    'a Photoshop resource': ({ small, data }) => withResources(jpeg, resource(4000 + small, data)),
    'a PNG chunk': ({ name, data }) => withPngChunk(png, name, data),
    'a PNG text': ({ name, text }) => withPngChunk(png, 'tEXt', name, [0], utf8(text)),
    'a compressed PNG text': ({ name, text }) => withPngChunk(png, 'zTXt', name, [0, 0], deflateSync(utf8(text))),
    'a PNG text that does not unpack': ({ data }) => withPngChunk(png, 'zTXt', 'Software\0\0', data),
    'a raw profile': ({ name, data }) =>
      withPngChunk(png, 'tEXt', `Raw profile type ${name}\0`, rawProfile(name, data)),
    'a WebP chunk': ({ name, data }) => withWebpChunk(webp, name, data),
    'a GIF comment': ({ data }) => withGifExtension(gif, 0xfe, data),
    'a GIF extension': ({ name, data }) => withGifExtension(gif, 0xff, `${name}APPL1.0`, data),
    'a TIFF tag': ({ tag, data }) => writeTiff([{ ...pixel, [tag]: data }]),
    'a TIFF page': ({ data }) => writeTiff([pixel, { ...pixel, 273: { data }, 279: data.length }]),
    'a HEIF item': ({ name, data }) => writeHeic(raster, { items: [{ type: name, data }] }),
    'a HEIF property': ({ name, data }) => writeHeic(raster, { properties: [box(name, data)] }),
    'an auxiliary picture': ({ name, data }) => writeHeic(raster, { items: [{ ...auxiliary(raster, name), data }] }),
    'a box of AVIF': ({ name, data }) => join(avif, box(name, data)),
    'a free box': ({ data }) => join(heic, box('free', data)),
    'a data box that no item names': ({ data }) => join(heic, box('mdat', data)),
    'a box of JPEG XL': ({ name, data }) => join(jxl, box(name, data)),
    'the comment of a repacked JPEG': ({ data }) =>
      join(jxl, box('jbrd', [0xc2, 0x18, 0x36], brotliCompressSync(join([0xfe], be16(data.length + 2), data)))),
  }),
];

test.each(Object.entries({ ...plain, 'boxed jxl': jxl, progressive }))('a plain %s file has nothing', (_, file) => {
  expect(inventoryOf(file)).toEqual([]);
});

test.each(PLACES)('%s is reported, also beside other content in that place', (_, insert) => {
  const property = fc.property(anything, anything, (one, another) => {
    const own = inventoryOf(insert(one));
    const differing = { ...one, data: join(another.data, one.data), text: `${another.text}${one.text}` };
    expect(aloneIn(own, [])).not.toEqual([]);
    expect(aloneIn(own, inventoryOf(insert(differing)))).not.toEqual([]);
    expect(aloneIn(own, inventoryOf(insert(one)))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

// PNG, WebP, GIF, TIFF and AVIF: sharp decodes them, and their containers tell what its header does not.
import sharp, { type Metadata } from 'sharp';
import { errorMessage } from '../../base/errors.ts';
import type { Format, PictureFacts } from '../../base/picture.ts';
import { pngChunks, riffChunks } from '../containers/chunks.ts';
import { isReduced } from '../containers/raw-signs.ts';
import { TAG, Tiff } from '../containers/tiff.ts';
import { hasBrokenChunk } from '../damage/signs.ts';
import { checkPixels, MAX_STREAMED_MEGAPIXELS, MAX_WHOLE_MEGAPIXELS } from '../limits.ts';
import { captureOf, readExif } from '../metadata/capture.ts';
import { UndecodableError } from '../unreadable.ts';
import { heifFacts, heifSpace } from './heif.ts';
import type { Opened } from './opened.ts';

/** Old and new JPEG, and WebP. */
const LOSSY_TIFF_COMPRESSIONS = new Set([6, 7, 50001]);

/** Its keyword, and no compression, language or translation. */
const XMP_HEAD = 'XML:com.adobe.xmp\0\0\0\0\0';

function pngFacts(bytes: Buffer, header: Metadata): Partial<PictureFacts> {
  const chunks = pngChunks(bytes);
  const content = (wanted: string, keyword = ''): Buffer | undefined =>
    chunks.find(({ type, content }) => type === wanted && content.toString('latin1', 0, keyword.length) === keyword)
      ?.content;
  return {
    lossless: true,
    damaged: hasBrokenChunk(bytes, chunks),
    frames: content('acTL') ? Math.max(1, chunks.filter(({ type }) => type === 'fcTL').length) : 1,
    // Metadata may follow the pixels, where a reader of headers does not look.
    ...captureOf(
      readExif(content('eXIf') ?? header.exif),
      header.xmp ?? content('iTXt', XMP_HEAD)?.subarray(XMP_HEAD.length),
    ),
  };
}

function webpFacts(bytes: Buffer, { exif, xmp }: Metadata): Partial<PictureFacts> {
  const chunks = riffChunks(bytes, 12);
  const frame = chunks.find(({ type }) => type === 'ANMF');
  return {
    lossless: (frame ? riffChunks(frame.content, 16) : chunks).some(({ type }) => type === 'VP8L'),
    ...captureOf(readExif(exif), xmp),
  };
}

function tiffFacts(bytes: Buffer, { xmp, iptc }: Metadata): Partial<PictureFacts> {
  const tiff = new Tiff(bytes);
  const pages = tiff.pictures({ nested: false }).filter((page) => !isReduced(page));
  return {
    lossless: !LOSSY_TIFF_COMPRESSIONS.has(tiff.first.number(TAG.compression) ?? 1),
    frames: Math.max(1, pages.length),
    ...captureOf(readExif(bytes), xmp, iptc),
  };
}

const OWN_FACTS: Partial<Record<Format, (bytes: Buffer, header: Metadata) => Partial<PictureFacts>>> = {
  png: pngFacts,
  webp: webpFacts,
  tiff: tiffFacts,
  gif: () => ({ lossless: true }),
  avif: heifFacts,
  heic: heifFacts,
};

/** Reads the header only, which sharp can do for HEIC too. */
export async function openWithSharp(bytes: Buffer, format: Format): Promise<Opened> {
  const header = await sharp(bytes, { failOn: 'none', limitInputPixels: false, unlimited: format === 'tiff' })
    .metadata()
    .catch((error: unknown) => Promise.reject(new UndecodableError(format, errorMessage(error))));
  const { width, height, hasAlpha, isPalette, isProgressive } = header;
  const isStreamed = (format === 'png' || format === 'tiff') && !hasAlpha && !isProgressive;
  checkPixels(width, height, isStreamed ? MAX_STREAMED_MEGAPIXELS : MAX_WHOLE_MEGAPIXELS);
  const isHeif = format === 'avif' || format === 'heic';
  return {
    picture: { width, height, encoded: bytes, hasAlpha },
    // HEIF's own turns and mirrors, which the decoder applies, are all that count there.
    orientation: isHeif ? 1 : header.orientation,
    space: isHeif ? heifSpace(bytes) : null,
    facts: () => ({
      frames: header.pages ?? 1,
      bitDepth: isPalette ? 8 : (header.bitsPerSample ?? (header.depth === 'ushort' ? 16 : 8)),

      ...OWN_FACTS[format]?.(bytes, header),
    }),
  };
}

// JPEG XL, through libjxl built as WebAssembly. It gives the first frame, upright and in sRGB.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { brotliDecompressSync } from 'node:zlib';
import createDecoder from '@jsquash/jxl/codec/dec/jxl_dec.js';
import { type Box, boxesOf } from '../containers/boxes.ts';
import { checkPixels, MAX_JXL_MEGAPIXELS } from '../limits.ts';
import { captureOf, readBoxedExif } from '../metadata/capture.ts';
import { UndecodableError } from '../unreadable.ts';
import { codestreamOf, readJxlHeader } from './jxl-header.ts';
import type { Opened, Pixels } from './opened.ts';

const MAX_METADATA_BYTES = 2 ** 22;
let compiled: WebAssembly.Module | undefined;

/** Each picture gets a new instance, since one never gives back its memory, and this decoder needs much. */
async function decodeFirstFrame(bytes: Buffer): Promise<Pixels> {
  compiled ??= new WebAssembly.Module(
    readFileSync(createRequire(import.meta.url).resolve('@jsquash/jxl/codec/dec/jxl_dec.wasm')),
  );
  const module = compiled;
  const decoder = await createDecoder({
    print: () => {},
    printErr: () => {},
    instantiateWasm: (imports: WebAssembly.Imports, ready: (instance: WebAssembly.Instance) => void) => {
      const instance = new WebAssembly.Instance(module, imports);
      ready(instance);
      return instance.exports;
    },
  });
  try {
    const { width, height, data } = decoder.decode(bytes as Buffer<ArrayBuffer>) as ImageData;
    return { width, height, channels: 4, data: new Uint8Array(data.buffer, data.byteOffset, data.length) };
  } catch {
    throw new UndecodableError('JPEG XL', 'it is damaged, or too large for the decoder');
  }
}

/** A box of metadata, which may be wrapped in Brotli. */
export function metadataBox(boxes: Box[], wanted: string): Buffer | undefined {
  const packed = boxes.find(({ type, content }) => type === 'brob' && content.toString('latin1', 0, 4) === wanted);
  if (!packed) return boxes.find(({ type }) => type === wanted)?.content;
  try {
    return brotliDecompressSync(packed.content.subarray(4), { maxOutputLength: MAX_METADATA_BYTES });
  } catch {
    return undefined;
  }
}

export async function openJxl(bytes: Buffer): Promise<Opened> {
  const boxes = bytes[0] === 0xff ? [] : boxesOf(bytes);
  const has = (wanted: string): boolean => boxes.some(({ type }) => type === wanted);
  const header = readJxlHeader(codestreamOf(bytes));
  if (!header) throw new UndecodableError('JPEG XL', 'it holds no picture');
  checkPixels(header.width, header.height, MAX_JXL_MEGAPIXELS);
  return {
    picture: await decodeFirstFrame(bytes),
    facts: () => {
      return {
        bitDepth: header.bitDepth,
        // The decoder does not count them, and what matters is that there is more than the first.
        frames: header.animated ? 2 : 1,
        // `jbrd` marks a JPEG that was repacked as it was.
        lossless: !header.xyb && !has('jbrd'),
        extras: has('jhgm') ? ['gain map'] : [],
        ...captureOf(readBoxedExif(metadataBox(boxes, 'Exif')), metadataBox(boxes, 'xml ')),
      };
    },
  };
}

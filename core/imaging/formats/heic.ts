// HEIC, through libheif built as WebAssembly: prebuilt sharp has no HEVC decoder.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { errorMessage } from '../../base/errors.ts';
import { UndecodableError } from '../unreadable.ts';
import type { Opened, Pixels } from './opened.ts';
import { openWithSharp } from './with-sharp.ts';

type Handle = object;
type Failed = { code: object; message: string };
type Decoded = { image: Handle; channels: { width: number; height: number; stride: number; data: Uint8Array }[] };

/** The part of libheif's bindings that is used here. */
interface Libheif {
  heif_error_code: { heif_error_Ok: object };
  heif_colorspace: { heif_colorspace_RGB: object };
  heif_chroma: { heif_chroma_interleaved_RGB: object; heif_chroma_interleaved_RGBA: object };
  heif_context_alloc(): Handle;
  heif_context_free(context: Handle): void;
  heif_context_read_from_memory(context: Handle, bytes: Uint8Array): Failed;
  heif_js_context_get_primary_image_handle(context: Handle): Handle | Failed;
  heif_js_context_get_image_handle(context: Handle, item: number): Handle | Failed;
  heif_js_decode_image2(handle: Handle, space: object, chroma: object): Decoded | Failed | Promise<Decoded | Failed>;
  heif_image_handle_release(handle: Handle): void;
  heif_image_release(image: Handle): void;
}

let libheif: Libheif | undefined;

function load(): Libheif {
  const require = createRequire(import.meta.url);
  const wasmBinary = readFileSync(require.resolve('libheif-js/libheif-wasm/libheif.wasm'));
  return require('libheif-js/libheif-wasm/libheif.js')({ wasmBinary, print: () => {}, printErr: () => {} });
}

function succeeded<Result extends object>(result: Result | Failed): Result {
  if ('code' in result) throw new Error(result.message);
  return result;
}

async function decodeWith(heif: Libheif, bytes: Buffer, channels: 3 | 4, item?: number): Promise<Pixels> {
  using cleanup = new DisposableStack();
  const context = cleanup.adopt(heif.heif_context_alloc(), heif.heif_context_free);
  const status = heif.heif_context_read_from_memory(context, bytes);
  if (status.code !== heif.heif_error_code.heif_error_Ok) throw new Error(status.message);
  const handle = succeeded(
    item === undefined
      ? heif.heif_js_context_get_primary_image_handle(context)
      : heif.heif_js_context_get_image_handle(context, item),
  );
  cleanup.adopt(handle, heif.heif_image_handle_release);
  const chroma = heif.heif_chroma[channels === 4 ? 'heif_chroma_interleaved_RGBA' : 'heif_chroma_interleaved_RGB'];
  const decoded = succeeded(await heif.heif_js_decode_image2(handle, heif.heif_colorspace.heif_colorspace_RGB, chroma));
  cleanup.adopt(decoded.image, heif.heif_image_release);

  const [{ width, height, stride, data: rows }] = decoded.channels;
  const data = new Uint8Array(width * height * channels);
  for (let row = 0; row < height; row++) {
    data.set(rows.subarray(row * stride, row * stride + width * channels), row * width * channels);
  }
  return { width, height, channels, data };
}

/** The main picture, unless another item is named. */
export async function decodeItem(bytes: Buffer, channels: 3 | 4, item?: number): Promise<Pixels> {
  libheif ??= load();
  try {
    return await decodeWith(libheif, bytes, channels, item);
  } catch (error) {
    // A trap leaves the module's memory in any state.
    libheif = undefined;
    throw new UndecodableError('HEIC', errorMessage(error));
  }
}

export async function openHeic(bytes: Buffer): Promise<Opened> {
  const opened = await openWithSharp(bytes, 'heic');
  const channels = 'hasAlpha' in opened.picture && opened.picture.hasAlpha ? 4 : 3;
  return { ...opened, picture: await decodeItem(bytes, channels) };
}

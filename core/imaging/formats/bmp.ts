// Windows and OS/2 bitmaps: palettes, run lengths, and bit fields with or without alpha.
import { readMatrixProfile } from '../colour/icc.ts';
import { checkPixels, MAX_WHOLE_MEGAPIXELS } from '../limits.ts';
import { UndecodableError } from '../unreadable.ts';
import type { Opened } from './opened.ts';

const FILE_HEADER = 14;
const OS2_HEADER = 12;
const V5_HEADER = 124;
const COMPRESSION = { none: 0, runs8: 1, runs4: 2, bitFields: 3, alphaBitFields: 6 };
const DEPTHS: Record<number, number[]> = { 0: [1, 2, 4, 8, 16, 24, 32], 1: [8], 2: [4], 3: [16, 32], 6: [16, 32] };
/** A run fills 255 pixels with two bytes. A file with far fewer bytes than that needs is no picture. */
const MAX_PIXELS_PER_BYTE = 1024;

interface Layout {
  width: number;
  height: number;
  topDown: boolean;
  depth: number;
  compression: number;
  /** Red, green, blue and alpha. */
  masks: number[];
  /** Red, green, blue and alpha for each index. */
  palette: Uint8Array;
  profile: Buffer;
  body: Buffer;
}

function readLayout(bytes: Buffer): Layout {
  const word = (at: number, size = 4): number => (at + size <= bytes.length ? bytes.readUIntLE(at, size) : 0);
  const headerSize = word(FILE_HEADER);
  const isOs2 = headerSize === OS2_HEADER;
  const [width, height, depth] = isOs2
    ? [word(18, 2), word(20, 2), word(24, 2)]
    : [word(18) | 0, word(22) | 0, word(28, 2)];
  const compression = headerSize >= 20 ? word(30) : COMPRESSION.none;
  if (width <= 0 || height === 0) throw new UndecodableError('BMP', 'it has no size');
  if (!DEPTHS[compression]?.includes(depth))
    throw new UndecodableError('BMP', `compression ${compression} at ${depth} bits is not read`);
  checkPixels(width, Math.abs(height), MAX_WHOLE_MEGAPIXELS);
  const body = bytes.subarray(word(10));
  if (width * Math.abs(height) > body.length * MAX_PIXELS_PER_BYTE)
    throw new UndecodableError('BMP', 'its pixels are missing');

  const hasAlphaMask = headerSize >= 56 || compression === COMPRESSION.alphaBitFields;
  const standardMasks = depth === 16 ? [0x7c00, 0x3e0, 0x1f, 0] : [0xff0000, 0xff00, 0xff, 0];
  const masks =
    compression >= COMPRESSION.bitFields ? [word(54), word(58), word(62), hasAlphaMask ? word(66) : 0] : standardMasks;

  const palette = new Uint8Array(256 * 4);
  for (let index = 0; index < 256; index++) {
    const at = FILE_HEADER + headerSize + index * (isOs2 ? 3 : 4);
    palette.set(at + 3 <= word(10) ? [bytes[at + 2], bytes[at + 1], bytes[at], 255] : [0, 0, 0, 255], index * 4);
  }
  const profileAt = FILE_HEADER + word(126);
  const profile = bytes.subarray(profileAt, headerSize === V5_HEADER ? profileAt + word(130) : 0);
  return { width, height: Math.abs(height), topDown: height < 0, depth, compression, masks, palette, profile, body };
}

/** Where a file has what it needs: its headers with the palette, its pixels, and its profile. */
export function bmpParts(bytes: Buffer): { head: Buffer; pixels: Buffer; profile: Buffer } {
  const { width, height, depth, compression, body, profile } = readLayout(bytes);
  const headerSize = bytes.readUInt32LE(FILE_HEADER);
  const stated = (at: number): number =>
    at + 4 <= Math.min(bytes.length, FILE_HEADER + headerSize) ? bytes.readUInt32LE(at) : 0;
  const colours = Math.min(256, stated(46) || (depth <= 8 ? 2 ** depth : 0));
  const masks =
    headerSize === 40 && compression >= COMPRESSION.bitFields ? (compression === COMPRESSION.bitFields ? 3 : 4) : 0;
  const hasRuns = compression === COMPRESSION.runs8 || compression === COMPRESSION.runs4;
  return {
    head: bytes.subarray(0, FILE_HEADER + headerSize + (colours + masks) * (headerSize === OS2_HEADER ? 3 : 4)),
    pixels: body.subarray(0, hasRuns ? stated(34) : height * 4 * Math.ceil((width * depth) / 32)),
    profile,
  };
}

/** Each painter returns whether the picture was all there. A colour is its four bytes as one number. */
type Painter = (layout: Layout, colours: Uint32Array) => boolean;

const rowStart = ({ width, height, topDown }: Layout, row: number): number =>
  (topDown ? row : height - 1 - row) * width;

const paintRuns: Painter = (layout, colours) => {
  const { width, height, depth, body } = layout;
  const palette = new Uint32Array(layout.palette.buffer);
  let [column, row] = [0, 0];
  const paint = (count: number, byteOf: (pixel: number) => number): void => {
    for (let pixel = 0; pixel < count && column < width; pixel++) {
      const index = depth === 8 ? byteOf(pixel) : (byteOf(pixel >> 1) >> (pixel % 2 ? 0 : 4)) & 15;
      colours[rowStart(layout, row) + column++] = palette[index];
    }
  };
  for (let at = 0; at + 2 <= body.length && row < height; ) {
    const [count, code] = [body[at++], body[at++]];
    if (count > 0) paint(count, () => code);
    else if (code === 0) [column, row] = [0, row + 1];
    else if (code === 1) return true;
    else if (code === 2) [column, row] = [column + (body[at++] ?? 0), row + (body[at++] ?? 0)];
    else {
      paint(code, (pixel) => body[at + pixel]);
      at += 2 * Math.ceil((code * depth) / 16);
    }
  }
  return row >= height || (row === height - 1 && column >= width);
};

/** Scales the bits under `mask` to a byte. */
function channelReader(mask: number, absent: number): (value: number) => number {
  if (mask === 0) return () => absent;
  const shift = 31 - Math.clz32(mask & -mask);
  const scale = 255 / (mask >>> shift);
  return (value) => (((value & mask) >>> shift) * scale + 0.5) | 0;
}

const paintRows: Painter = (layout, colours) => {
  const { width, height, depth, body, masks } = layout;
  const palette = new Uint32Array(layout.palette.buffer);
  const [red, green, blue, alpha] = masks.map((mask, channel) => channelReader(mask, channel === 3 ? 255 : 0));
  const stride = 4 * Math.ceil((width * depth) / 32);
  for (let row = 0; row < height; row++) {
    const [from, to] = [row * stride, rowStart(layout, row)];
    const present = Math.min(width, Math.floor(((body.length - from) * 8) / depth));
    for (let column = 0; column < present; column++) {
      const bit = column * depth;
      const at = from + Math.floor(bit / 8);
      if (depth <= 8) {
        colours[to + column] = palette[(body[at] >> (8 - depth - (bit % 8))) & ((1 << depth) - 1)];
      } else {
        const value =
          body[at] |
          (body[at + 1] << 8) |
          (depth > 16 ? body[at + 2] << 16 : 0) |
          (depth > 24 ? body[at + 3] << 24 : 0);
        colours[to + column] = red(value) | (green(value) << 8) | (blue(value) << 16) | (alpha(value) << 24);
      }
    }
    if (present < width) return false;
  }
  return true;
};

export function openBmp(bytes: Buffer): Opened {
  const layout = readLayout(bytes);
  const { width, height, compression } = layout;
  const colours = new Uint32Array(width * height);
  const hasRuns = compression === COMPRESSION.runs8 || compression === COMPRESSION.runs4;
  const whole = (hasRuns ? paintRuns : paintRows)(layout, colours);
  // Some writers declare alpha and leave it all zero; viewers show those as opaque.
  if (colours.every((colour) => colour >>> 24 === 0)) colours.set(colours.map((colour) => colour | 0xff000000));
  return {
    picture: { width, height, channels: 4, data: new Uint8Array(colours.buffer) },
    space: readMatrixProfile(layout.profile),
    facts: () => ({ lossless: true, damaged: !whole }),
  };
}

// Writes HEIC with no encoder: HEVC (ITU-T H.265) can hold samples as they are, as PCM, with one slice for each block.
import type { Raster } from '../../../core/base/picture.ts';
import { be16, be32, box, join } from './bytes.ts';

const BLOCK = 32;
const NAL = { slice: 19, vps: 32, sps: 33, pps: 34 };
/** The arithmetic code of "one partition, PCM" before a block's samples, and of "end of slice" after them. */
const BEFORE_SAMPLES = [0x86, 0x80];
const AFTER_SAMPLES = [0xfe, 0x80];

const bits = (value: number, count: number): string => value.toString(2).padStart(count, '0');
const golomb = (...values: number[]): string =>
  values.map((value) => bits(value + 1, 2 * Math.floor(Math.log2(value + 1)) + 1)).join('');
const closed = (text: string): number[] =>
  `${text}1`.match(/.{1,8}/g)?.map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)) ?? [];
/** Main profile, level 6. */
const PROFILE = `00000001${bits(0x60000000, 32)}1001${bits(0, 44)}${bits(180, 8)}`;

function unit(type: number, payload: number[]): Buffer {
  const bytes = [type << 1, 1];
  for (const byte of payload) {
    if (byte <= 3 && bytes.at(-1) === 0 && bytes.at(-2) === 0) bytes.push(3);
    bytes.push(byte);
  }
  return Buffer.from(bytes);
}

function configuration({ width, height }: Raster): Buffer {
  const sets = [
    unit(NAL.vps, closed(`0000110000000001${bits(0xffff, 16)}${PROFILE}1${golomb(0, 0, 0)}000000${golomb(0)}00`)),
    unit(
      NAL.sps,
      closed(
        `00000001${PROFILE}${golomb(0, 1, width, height)}0${golomb(0, 0, 0)}1${golomb(0, 0, 0, 2, 0, 0, 3, 0, 0)}` +
          `000101110111${golomb(2, 0)}1${golomb(0)}00000`,
      ),
    ),
    unit(NAL.pps, closed(`${golomb(0, 0)}0000000${golomb(0, 0, 0)}000${golomb(0, 0)}0000000000${golomb(0)}00`)),
  ];
  const arrays = sets.map((set) => join([set[0] >> 1], be16(1, set.length), set));
  return box('hvcC', [1], closed(PROFILE).slice(0, 12), [0xf0, 0, 0xfc, 0xfd, 0xf8, 0xf8, 0, 0, 0x0f, 3], ...arrays);
}

function slices({ width, height, data }: Raster): Buffer {
  const plane = (left: number, top: number, step: number, weights: number[], offset: number): number[] =>
    Array.from({ length: (BLOCK / step) ** 2 }, (_, at) => {
      const pixel = 3 * ((top + Math.floor((at * step) / BLOCK) * step) * width + left + ((at * step) % BLOCK));
      return Math.min(
        255,
        Math.round(weights.reduce((sum, weight, channel) => sum + weight * data[pixel + channel], offset)),
      );
    });
  const count = (width * height) / BLOCK ** 2;
  const units = Array.from({ length: count }, (_, block) => {
    const [left, top] = [(block * BLOCK) % width, Math.floor((block * BLOCK) / width) * BLOCK];
    const place = block === 0 ? `10${golomb(0)}` : `00${golomb(0)}${bits(block, Math.ceil(Math.log2(count)))}`;
    const slice = unit(NAL.slice, [
      ...closed(place + golomb(2, 0)),
      ...BEFORE_SAMPLES,
      ...plane(left, top, 1, [0.299, 0.587, 0.114], 0),
      ...plane(left, top, 2, [-0.168736, -0.331264, 0.5], 128),
      ...plane(left, top, 2, [0.5, -0.418688, -0.081312], 128),
      ...AFTER_SAMPLES,
    ]);
    return join(be32(slice.length), slice);
  });
  return join(...units);
}

/** Full-range BT.601 samples in the given primaries and transfer function. */
export const codePoints = (primaries: number, transfer: number): Buffer =>
  box('colr', 'nclx', be16(primaries, transfer, 6), [0x80]);

export interface ExtraItem {
  type: string;
  data: Buffer;
  /** How it refers to the picture. */
  reference?: string;
  contentType?: string;
  properties?: Buffer[];
}

/**
 * The raster's sides are multiples of 32. `properties` apply to the picture in their order; `spare` ones to nothing.
 * Those of other `items` are listed first. `exifHead` lies between the offset and the TIFF structure.
 */
export function writeHeic(
  raster: Raster,
  {
    properties = [codePoints(1, 13)],
    spare = [] as Buffer[],
    exif = Buffer.alloc(0) as Buffer,
    exifHead = '',
    items = [] as ExtraItem[],
  } = {},
): Buffer {
  const full = (type: string, ...content: Parameters<typeof join>) => box(type, be32(0), ...content);
  const own = [configuration(raster), full('ispe', be32(raster.width, raster.height)), ...properties];
  const all: ExtraItem[] = [
    { type: 'hvc1', data: slices(raster), properties: own },
    { type: 'Exif', data: join(be32(exifHead.length), exifHead, exif) },
    ...items,
  ];
  const listed = [...items.flatMap((item) => item.properties ?? []), ...own, ...spare];
  const associations = all.flatMap(({ properties }, at) =>
    properties ? [join(be16(at + 1), [properties.length, ...properties.map((one) => 0x81 + listed.indexOf(one))])] : [],
  );
  const places = (start: number): Buffer[] =>
    all.map(({ data }, at) => {
      const offset = all.slice(0, at).reduce((sum, item) => sum + item.data.length, start);
      return join(be16(at + 1, 0, 1), be32(offset, data.length));
    });
  const names = all.map(({ type, contentType }, at) =>
    box('infe', [2, 0, 0, 0], be16(at + 1, 0), type, [0], contentType ? `${contentType}\0` : ''),
  );
  const head = (start: number): Buffer =>
    join(
      box('ftyp', 'heic', be32(0), 'mif1heic'),
      full(
        'meta',
        full('hdlr', be32(0), 'pict', be32(0, 0, 0), [0]),
        full('pitm', be16(1)),
        full('iloc', [0x44, 0], be16(all.length), ...places(start)),
        full('iinf', be16(all.length), ...names),
        full('iref', ...all.slice(1).map(({ reference = 'cdsc' }, at) => box(reference, be16(at + 2, 1, 1)))),
        box('iprp', box('ipco', ...listed), full('ipma', be32(associations.length), ...associations)),
      ),
    );
  return join(head(head(0).length + 8), box('mdat', ...all.map(({ data }) => data)));
}

/** A second picture that serves the first, as a gain map or a depth map does. */
export function auxiliary(raster: Raster, role: string, ...more: Buffer[]): ExtraItem {
  const described = [box('ispe', be32(0, raster.width, raster.height)), box('auxC', be32(0), role, [0])];
  return {
    type: 'hvc1',
    data: slices(raster),
    reference: 'auxl',
    properties: [configuration(raster), ...described, ...more],
  };
}

export function thumbnailItem(raster: Raster): ExtraItem {
  const properties = [configuration(raster), box('ispe', be32(0, raster.width, raster.height)), codePoints(1, 13)];
  return { type: 'hvc1', data: slices(raster), reference: 'thmb', properties };
}

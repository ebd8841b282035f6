// The first fields of a JPEG XL codestream (ISO/IEC 18181-1: SizeHeader and ImageMetadata), which give the size
// before any memory is spent on pixels.
import { boxesOf } from '../containers/boxes.ts';

export interface JxlHeader {
  width: number;
  height: number;
  bitDepth: number;
  animated: boolean;
  /** Stored in the XYB colour space, which only lossy coding uses. */
  xyb: boolean;
  /** It has a channel that is not alpha, such as depth or a spot colour. */
  extraChannels: boolean;
  /** Numbered as in ITU-T H.273; `custom` for a profile, or for values that have no number. */
  colour: { primaries: number; transfer: number } | 'custom';
}

/** A field is an offset plus a number of bits; a two-bit selector chooses among four such. */
type Choices = [offset: number, bits: number][];

// biome-ignore format: tables
const FIELDS = {
  side: [[1, 9], [1, 13], [1, 18], [1, 30]],
  previewEighths: [[16, 0], [32, 0], [1, 5], [33, 9]],
  previewSide: [[1, 6], [65, 8], [321, 10], [1345, 12]],
  tickNumerator: [[100, 0], [1000, 0], [1, 10], [1, 30]],
  tickDenominator: [[1, 0], [1001, 0], [1, 8], [1, 10]],
  loops: [[0, 0], [0, 3], [0, 16], [0, 32]],
  integerBits: [[8, 0], [10, 0], [12, 0], [1, 6]],
  floatBits: [[32, 0], [16, 0], [24, 0], [1, 6]],
  channelCount: [[0, 0], [1, 0], [2, 4], [1, 12]],
  choice: [[0, 0], [1, 0], [2, 4], [18, 6]],
  channelShift: [[0, 0], [3, 0], [4, 0], [1, 3]],
  nameLength: [[0, 0], [0, 4], [16, 5], [48, 10]],
  filterChannel: [[1, 0], [0, 2], [3, 4], [19, 8]],
} satisfies Record<string, Choices>;
// biome-ignore format: a table
const RATIOS = [[1, 1], [12, 10], [4, 3], [3, 2], [16, 9], [5, 4], [2, 1]];
const CHANNEL = { alpha: 0, spotColour: 2, colourFilter: 5 };
const COLOUR = { grey: 1, daylight: 1, customPrimaries: 2, p3: 11, displayP3: 12 };
const SRGB = { primaries: 1, transfer: 13 };

/** Least significant bit first; zeros past the end. */
class Bits {
  at = 16;
  private readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  read(count: number): number {
    let value = 0;
    for (let bit = 0; bit < count; bit++, this.at++)
      value += ((this.bytes[this.at >> 3] >> (this.at & 7)) & 1) * 2 ** bit;
    return value;
  }

  field(name: keyof typeof FIELDS): number {
    const [offset, count] = FIELDS[name][this.read(2)];
    return offset + this.read(count);
  }
}

function readSize(bits: Bits, readSide: (inEighths: boolean) => number): { width: number; height: number } {
  const inEighths = bits.read(1) === 1;
  const height = readSide(inEighths);
  const ratio = RATIOS[bits.read(3) - 1];
  return { width: ratio ? Math.floor((height * ratio[0]) / ratio[1]) : readSide(inEighths), height };
}

function readBitDepth(bits: Bits): number {
  if (!bits.read(1)) return bits.field('integerBits');
  const depth = bits.field('floatBits');
  bits.read(4);
  return depth;
}

/** Gives its type. */
function readExtraChannel(bits: Bits): number {
  if (bits.read(1)) return CHANNEL.alpha;
  const type = bits.field('choice');
  readBitDepth(bits);
  bits.field('channelShift');
  const nameBits = 8 * bits.field('nameLength');
  bits.at += nameBits;
  if (type === CHANNEL.alpha) bits.read(1);
  if (type === CHANNEL.spotColour) bits.at += 4 * 16;
  if (type === CHANNEL.colourFilter) bits.field('filterChannel');
  return type;
}

function readColour(bits: Bits): JxlHeader['colour'] {
  if (bits.read(1)) return SRGB;
  if (bits.read(1)) return 'custom';
  const [space, whitePoint] = [bits.field('choice'), bits.field('choice')];
  if (space > COLOUR.grey || whitePoint !== COLOUR.daylight) return 'custom';
  const primaries = space === COLOUR.grey ? SRGB.primaries : bits.field('choice');
  const hasGamma = primaries === COLOUR.customPrimaries || bits.read(1);
  return hasGamma
    ? 'custom'
    : { primaries: primaries === COLOUR.p3 ? COLOUR.displayP3 : primaries, transfer: bits.field('choice') };
}

/** Of a file that is bare or in boxes. A codestream in parts has a counter before each. */
export function codestreamOf(bytes: Buffer): Buffer {
  const parts = (bytes[0] === 0xff ? [] : boxesOf(bytes)).flatMap(({ type, content }) =>
    type === 'jxlc' ? [content] : type === 'jxlp' ? [content.subarray(4)] : [],
  );
  return parts.length > 0 ? Buffer.concat(parts) : bytes;
}

export function readJxlHeader(codestream: Uint8Array): JxlHeader | null {
  if (codestream[0] !== 0xff || codestream[1] !== 0x0a) return null;
  const bits = new Bits(codestream);
  const pictureSide = (inEighths: boolean): number => (inEighths ? 8 * (1 + bits.read(5)) : bits.field('side'));
  const defaults = { bitDepth: 8, animated: false, xyb: true, extraChannels: false, colour: SRGB };
  const header: JxlHeader = { ...readSize(bits, pictureSide), ...defaults };
  const allDefault = bits.read(1);
  if (allDefault) return header;

  const hasExtraFields = bits.read(1);
  if (hasExtraFields) {
    // The orientation, which the decoder applies; then an intrinsic size and a preview, if present.
    bits.read(3);
    if (bits.read(1)) readSize(bits, pictureSide);
    if (bits.read(1)) readSize(bits, (inEighths) => bits.field(inEighths ? 'previewEighths' : 'previewSide'));
    header.animated = bits.read(1) === 1;
    if (header.animated) {
      for (const name of ['tickNumerator', 'tickDenominator', 'loops'] as const) bits.field(name);
      bits.read(1);
    }
  }
  header.bitDepth = readBitDepth(bits);
  // Whether 16-bit buffers suffice.
  bits.read(1);
  for (let channels = bits.field('channelCount'); channels > 0; channels--) {
    if (readExtraChannel(bits) !== CHANNEL.alpha) header.extraChannels = true;
  }
  header.xyb = bits.read(1) === 1;
  header.colour = readColour(bits);
  return header;
}

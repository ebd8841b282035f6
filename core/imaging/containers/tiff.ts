// The directories of TIFF and BigTIFF, in which EXIF and most RAW formats are written too.
// Any bytes give a result: what lies out of bounds is absent.

export const TAG = {
  subfileType: 254,
  compression: 259,
  photometric: 262,
  make: 271,
  model: 272,
  stripOffsets: 273,
  orientation: 274,
  stripLengths: 279,
  software: 305,
  tileOffsets: 324,
  tileLengths: 325,
  subDirectories: 330,
  extraSamples: 338,
  previewOffset: 513,
  previewLength: 514,
  xmp: 700,
  iptc: 33723,
  photoshop: 34377,
  exif: 34665,
  profile: 34675,
  gps: 34853,
  makerNote: 37500,
  interoperability: 40965,
  dngVersion: 50706,
} as const;

/** Bytes for one value, by the type's number. */
const TYPE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8];
export const TYPE = {
  ascii: 2,
  rational: 5,
  undefined: 7,
  signedRational: 10,
  float: 11,
  double: 12,
  utf8: 129,
} as const;
const SIGNED_TYPES = new Set([6, 8, 9, 10, 17]);
const sizeOf = (type: number): number => TYPE_SIZES[type] ?? Number(type === TYPE.utf8);
const BIG_TIFF = 43;
const MAX_ENTRIES = 1024;
const MAX_DIRECTORIES = 1024;

export interface Field {
  tag: number;
  type: number;
  count: number;
  /** Where its value lies, which may be out of bounds. */
  at: number;
  length: number;
}

export class Directory {
  /** The offset of the next one; 0 for none. */
  readonly next: number;
  /** All of them, the repeated and the unsound too. */
  readonly fields: Field[] = [];
  /** Just past its table. */
  readonly end: number;
  private readonly entries = new Map<number, Field>();
  private readonly tiff: Tiff;

  constructor(tiff: Tiff, offset: number) {
    const { word, bytes } = tiff;
    const countSize = word === 8 ? 8 : 2;
    const entrySize = 4 + 2 * word;
    const count = offset > 0 ? tiff.unsigned(offset, countSize) : 0;
    for (let index = 0; index < Math.min(count, MAX_ENTRIES); index++) {
      const start = offset + countSize + index * entrySize;
      const [type, values] = [tiff.unsigned(start + 2, 2), tiff.unsigned(start + 4, word)];
      const length = values * sizeOf(type);
      const at = length <= word ? start + 4 + word : tiff.unsigned(start + 4 + word, word);
      const field = { tag: tiff.unsigned(start, 2), type, count: values, at, length };
      if (start + entrySize > bytes.length) break;
      this.fields.push(field);
      if (length > 0 && at + length <= bytes.length) this.entries.set(field.tag, field);
    }
    this.end = offset + countSize + this.fields.length * entrySize + word;
    this.tiff = tiff;
    this.next = count > 0 ? tiff.unsigned(offset + countSize + count * entrySize, word) : 0;
  }

  get isEmpty(): boolean {
    return this.entries.size === 0;
  }

  count(tag: number): number {
    return this.entries.get(tag)?.count ?? 0;
  }

  number(tag: number, index = 0): number | undefined {
    const entry = this.entries.get(tag);
    return entry && index >= 0 && index < entry.count ? this.tiff.number(entry, index) : undefined;
  }

  bytes(tag: number): Buffer | undefined {
    const entry = this.entries.get(tag);
    return entry && this.tiff.bytes.subarray(entry.at, entry.at + entry.length);
  }

  child(tag: number, index = 0): Directory {
    return new Directory(this.tiff, this.number(tag, index) ?? 0);
  }
}

export class Tiff {
  readonly bytes: Buffer;
  /** The size of an offset. */
  readonly word: number;
  readonly first: Directory;
  readonly littleEndian: boolean;

  /** The magic number is not checked, since some RAW formats have their own. */
  constructor(bytes: Buffer) {
    const order = bytes.toString('latin1', 0, 2);
    this.bytes = order === 'II' || order === 'MM' ? bytes : bytes.subarray(0, 0);
    this.littleEndian = order === 'II';
    this.word = this.unsigned(2, 2) === BIG_TIFF ? 8 : 4;
    this.first = new Directory(this, this.unsigned(this.word, this.word));
  }

  unsigned(at: number, size: number): number {
    if (!Number.isInteger(at) || at < 0 || at + size > this.bytes.length) return 0;
    if (size === 8) return Number(this.littleEndian ? this.bytes.readBigUInt64LE(at) : this.bytes.readBigUInt64BE(at));
    return this.littleEndian ? this.bytes.readUIntLE(at, size) : this.bytes.readUIntBE(at, size);
  }

  /** One of the values of a field that lies within bounds. */
  number({ type, at: start }: Field, index: number): number {
    const { bytes, littleEndian } = this;
    const size = sizeOf(type);
    const at = start + index * size;
    if (type === TYPE.float) return littleEndian ? bytes.readFloatLE(at) : bytes.readFloatBE(at);
    if (type === TYPE.double) return littleEndian ? bytes.readDoubleLE(at) : bytes.readDoubleBE(at);
    const whole = (from: number, length: number): number => {
      const value = this.unsigned(from, length);
      return SIGNED_TYPES.has(type) && value >= 2 ** (8 * length - 1) ? value - 2 ** (8 * length) : value;
    };
    return type === TYPE.rational || type === TYPE.signedRational ? whole(at, 4) / whole(at + 4, 4) : whole(at, size);
  }

  /** The chain of directories that describe a picture each, and with `nested` those below them too. */
  pictures({ nested }: { nested: boolean }): Directory[] {
    const offsets = new Set([this.unsigned(this.word, this.word)]);
    const found: Directory[] = [];
    // A set is iterated in the order of insertion, also while it grows, and holds a looping offset once.
    for (const offset of offsets) {
      const directory = new Directory(this, offset);
      if (directory.isEmpty) continue;
      if (found.push(directory) === MAX_DIRECTORIES) break;
      offsets.add(directory.next);
      const below = nested ? Math.min(directory.count(TAG.subDirectories), 16) : 0;
      for (let index = 0; index < below; index++) offsets.add(directory.number(TAG.subDirectories, index) ?? 0);
    }
    return found;
  }
}

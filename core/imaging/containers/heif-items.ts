// The items of a HEIF file (ISO/IEC 23008-12): pictures, their tiles, and metadata, each with its data and properties.
import { type Box, boxesOf, findBox } from './boxes.ts';

export interface HeifItem {
  id: number;
  type: string;
  name: string;
  /** The media type of a `mime` item, or the address of a `uri ` item. */
  contentType: string;
  /** Views into the file. */
  extents: Buffer[];
  properties: Box[];
  references: { type: string; to: number }[];
}

export interface Heif {
  items: Map<number, HeifItem>;
  primary: HeifItem | undefined;
  /** Those that no item uses too. */
  properties: Box[];
}

export const XMP_TYPE = 'application/rdf+xml';
const MAX_EXTENTS = 65_536;
const NOTHING = Buffer.alloc(0);

/** Reads big-endian fields in turn; zeros past the end. */
class Fields {
  readonly version: number;
  readonly flags: number;
  private readonly bytes: Buffer;
  private at = 0;

  /** A full box begins with a version and flags. */
  constructor(bytes: Buffer = NOTHING, { full = true } = {}) {
    this.bytes = bytes;
    [this.version, this.flags] = full ? [this.read(1), this.read(3)] : [0, 0];
  }

  get rest(): Buffer {
    return this.bytes.subarray(this.at);
  }

  read(size: number): number {
    let value = 0;
    for (let count = 0; count < size; count++) value = value * 256 + (this.bytes[this.at++] ?? 0);
    return value;
  }

  /** Counts up to `count`, while bytes remain. */
  *times(count: number): Generator<number> {
    for (let index = 0; index < count && this.at < this.bytes.length; index++) yield index;
  }
}

function listItems(list: Fields): Map<number, HeifItem> {
  const items = new Map<number, HeifItem>();
  list.read(list.version === 0 ? 2 : 4);
  for (const { content } of boxesOf(list.rest)) {
    const entry = new Fields(content);
    const [id] = [entry.read(entry.version < 3 ? 2 : 4), entry.read(2)];
    const [name = '', contentType = ''] = entry.rest.toString('utf8', 4).split('\0');
    const type = entry.rest.toString('latin1', 0, 4);
    items.set(id, { id, type, name, contentType, extents: [], properties: [], references: [] });
  }
  return items;
}

/** `sources` are by construction method: the file, then the `idat` box. */
function locate(items: Heif['items'], table: Fields, sources: Buffer[]): void {
  const { version } = table;
  const [sizes, idSize] = [table.read(2), version < 2 ? 2 : 4];
  const [offsetSize, lengthSize, baseSize, indexSize] = [12, 8, 4, 0].map((shift) => (sizes >> shift) & 15);
  // Extents do not overlap in a real file, so together they are no larger than it.
  let [room, extents] = [2 * sources[0].length, MAX_EXTENTS];
  for (const _ of table.times(table.read(idSize))) {
    const item = items.get(table.read(idSize));
    const source = sources[version > 0 ? table.read(2) & 15 : 0] ?? NOTHING;
    const [, base] = [table.read(2), table.read(baseSize)];
    for (let count = table.read(2); count > 0; count--) {
      const [, offset, length] = [version > 0 ? indexSize : 0, offsetSize, lengthSize].map((size) => table.read(size));
      const extent = source.subarray(base + offset, base + offset + length);
      room -= extent.length;
      if (room < 0 || extents-- === 0) return;
      item?.extents.push(extent);
    }
  }
}

function associate(items: Heif['items'], table: Fields, properties: Box[]): void {
  const [size, mask] = table.flags & 1 ? [2, 0x7fff] : [1, 0x7f];
  for (const _ of table.times(table.read(4))) {
    const item = items.get(table.read(table.version === 0 ? 2 : 4));
    for (const _ of table.times(table.read(1))) {
      const property = properties[(table.read(size) & mask) - 1];
      if (property) item?.properties.push(property);
    }
  }
}

function link(items: Heif['items'], table: Fields): void {
  const idSize = table.version === 0 ? 2 : 4;
  for (const { type, content } of boxesOf(table.rest)) {
    const fields = new Fields(content, { full: false });
    const item = items.get(fields.read(idSize));
    for (const _ of fields.times(fields.read(2))) item?.references.push({ type, to: fields.read(idSize) });
  }
}

export function readHeif(bytes: Buffer): Heif {
  const meta = findBox(bytes, 'meta');
  const table = (type: string): Fields => new Fields(findBox(meta, type));
  const items = listItems(table('iinf'));
  const properties = boxesOf(findBox(meta, 'iprp', 'ipco') ?? NOTHING);
  locate(items, table('iloc'), [bytes, findBox(meta, 'idat') ?? NOTHING]);
  link(items, table('iref'));
  for (const { type, content } of boxesOf(findBox(meta, 'iprp') ?? NOTHING)) {
    if (type === 'ipma') associate(items, new Fields(content), properties);
  }
  const primary = table('pitm');
  return { items, properties, primary: items.get(primary.read(primary.version === 0 ? 2 : 4)) };
}

/** The item, then those that it is made from, such as the tiles of a grid. */
export function withInputs({ items }: Heif, item: HeifItem): HeifItem[] {
  const found = new Set([item]);
  for (const { references } of found) {
    for (const { type, to } of references) {
      const input = type === 'dimg' && items.get(to);
      if (input) found.add(input);
    }
  }
  return [...found];
}

/** The `colr` properties of the primary item. A grid without any has those of its tiles. */
export function primaryColours(heif: Heif): Buffer[] {
  const coloursOf = ({ properties }: HeifItem): Buffer[] =>
    properties.flatMap(({ type, content }) => (type === 'colr' ? [content] : []));
  const items = heif.primary ? withInputs(heif, heif.primary) : [];
  return items.map(coloursOf).find((colours) => colours.length > 0) ?? [];
}

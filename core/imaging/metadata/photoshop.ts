// Photoshop's image resources, and the IPTC datasets (IIM 4.2) that one of them holds.

export interface Block {
  /** A resource's number, or a dataset's record times 256 plus its number. */
  id: number;
  name: string;
  content: Buffer;
}

export interface Blocks {
  blocks: Block[];
  /** What follows the last that could be read. */
  rest: Buffer;
}

export const RESOURCE = { iptc: 0x404, profile: 0x40f, xmp: 0x424 } as const;
const DATASET_MARK = 0x1c;
const MAX_BLOCKS = 65_536;

export function readResources(bytes: Buffer): Blocks {
  const blocks: Block[] = [];
  let at = 0;
  while (at + 12 <= bytes.length && bytes.toString('latin1', at, at + 4) === '8BIM' && blocks.length < MAX_BLOCKS) {
    // The name with its length, and the content, are each padded to an even size.
    const start = at + 6 + ((bytes[at + 6] + 2) & ~1) + 4;
    const length = start <= bytes.length ? bytes.readUInt32BE(start - 4) : 0;
    if (start + length > bytes.length) break;
    const name = bytes.toString('latin1', at + 7, at + 7 + bytes[at + 6]);
    blocks.push({ id: bytes.readUInt16BE(at + 4), name, content: bytes.subarray(start, start + length) });
    at = start + length + (length % 2);
  }
  return { blocks, rest: bytes.subarray(at) };
}

export function readDatasets(bytes: Buffer): Blocks {
  const blocks: Block[] = [];
  let at = 0;
  while (at + 5 <= bytes.length && bytes[at] === DATASET_MARK && blocks.length < MAX_BLOCKS) {
    const end = at + 5 + bytes.readUInt16BE(at + 3);
    if (end > bytes.length) break;
    blocks.push({ id: bytes.readUInt16BE(at + 1), name: '', content: bytes.subarray(at + 5, end) });
    at = end;
  }
  return { blocks, rest: bytes.subarray(at) };
}

// The boxes of the ISO base media format: HEIC, AVIF, CR3, the JPEG XL container, and the video in a motion photo.

export interface Box {
  type: string;
  content: Buffer;
  /** It claims more bytes than there are. */
  cutShort: boolean;
  /** Just past it. */
  end: number;
}

/** A 200-megapixel HEIC lists a thousand tiles. */
const MAX_BOXES = 8192;

export function boxesOf(bytes: Buffer): Box[] {
  const boxes: Box[] = [];
  for (let at = 0; at + 8 <= bytes.length && boxes.length < MAX_BOXES; ) {
    const stated = bytes.readUInt32BE(at);
    const header = stated === 1 ? 16 : 8;
    if (at + header > bytes.length) break;
    const size = stated === 1 ? Number(bytes.readBigUInt64BE(at + 8)) : stated || bytes.length - at;
    if (size < header) break;
    const type = bytes.toString('latin1', at + 4, at + 8);
    const end = at + size;
    boxes.push({ type, content: bytes.subarray(at + header, end), cutShort: end > bytes.length, end });
    at = end;
  }
  return boxes;
}

/** The content of the first box along `path`. */
export function findBox(bytes: Buffer | undefined, ...path: string[]): Buffer | undefined {
  return path.reduce((parent, type) => {
    const content = parent && boxesOf(parent).find((box) => box.type === type)?.content;
    // `meta` has a version and flags before its children.
    return type === 'meta' ? content?.subarray(4) : content;
  }, bytes);
}

/** The major brand, then the compatible ones; none unless the bytes begin with `ftyp`. */
export function brandsOf(head: Buffer): string[] {
  if (head.toString('latin1', 4, 8) !== 'ftyp') return [];
  const brands = head.toString('latin1', 8, Math.min(head.readUInt32BE(0), 256)).match(/.{4}/gs) ?? [];
  // The second field is a version.
  return brands.filter((_, index) => index !== 1);
}

/** Whether an MP4 or QuickTime file lies somewhere in these bytes. */
export function holdsVideo(bytes: Buffer): boolean {
  const start = bytes.indexOf('ftyp', 4, 'latin1');
  return start >= 0 && boxesOf(bytes.subarray(start - 4)).some(({ type }) => type === 'moov' || type === 'mdat');
}

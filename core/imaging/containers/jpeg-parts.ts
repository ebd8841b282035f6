// A JPEG file from its first byte to its end marker, with every byte in a segment, in a scan, or stray.
import { MARKER, type Segment } from './jpeg-segments.ts';

export interface JpegParts {
  /** In order, those between scans too. */
  segments: Segment[];
  /** The entropy-coded data after each scan's header, with its restart markers. */
  scans: Buffer[];
  stray: Buffer[];
  /** Just past the end marker; 0 where there is none. */
  end: number;
}

const MAX_PARTS = 16_384;
const hasLength = (marker: number): boolean =>
  marker >= 0xc0 && marker < 0xff && (marker < 0xd0 || marker > MARKER.end);

/** Where the next marker that ends a scan begins, or the length. */
function nextMarker(bytes: Buffer, from: number): number {
  for (let at = bytes.indexOf(0xff, from); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at + 1)) {
    const marker = bytes[at + 1];
    if (marker === MARKER.end) return at;
    const fits = at + 4 <= bytes.length && at + 2 + bytes.readUInt16BE(at + 2) <= bytes.length;
    if (hasLength(marker) && fits) return at;
  }
  return bytes.length;
}

export function splitJpeg(bytes: Buffer): JpegParts {
  const parts: JpegParts = { segments: [], scans: [], stray: [], end: 0 };
  for (let at = 2; at < bytes.length; ) {
    const isFull = parts.segments.length >= MAX_PARTS;
    const start = isFull ? bytes.length : nextMarker(bytes, at);
    const before = bytes.subarray(at, start);
    if (!isFull && parts.segments.at(-1)?.marker === MARKER.scan) parts.scans.push(before);
    else if (before.length > 0) parts.stray.push(before);
    if (start === bytes.length) break;
    const marker = bytes[start + 1];
    if (marker === MARKER.end) return { ...parts, end: start + 2 };
    at = start + 2 + Math.max(2, bytes.readUInt16BE(start + 2));
    parts.segments.push({ marker, content: bytes.subarray(start + 4, at) });
  }
  return parts;
}

// The chunks of PNG and of WebP's RIFF container.

export interface Chunk {
  type: string;
  content: Buffer;
  /** Just past it, with its checksum or padding. Beyond the file where that is cut short. */
  end: number;
}

/** A gigabyte of PNG in chunks of 8 KB stays below this. */
const MAX_CHUNKS = 200_000;

export function pngChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = 8; at + 12 <= bytes.length && chunks.length < MAX_CHUNKS; ) {
    const end = at + 8 + bytes.readUInt32BE(at);
    chunks.push({ type: bytes.toString('latin1', at + 4, at + 8), content: bytes.subarray(at + 8, end), end: end + 4 });
    if (chunks.at(-1)?.type === 'IEND') break;
    at = end + 4;
  }
  return chunks;
}

/** From `start`: 12 in a file, 16 in an animation's frame. */
export function riffChunks(bytes: Buffer, start: number): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = start; at + 8 <= bytes.length && chunks.length < MAX_CHUNKS; ) {
    const length = bytes.readUInt32LE(at + 4);
    const end = at + 8 + length + (length % 2);
    chunks.push({ type: bytes.toString('latin1', at, at + 4), content: bytes.subarray(at + 8, at + 8 + length), end });
    at = end;
  }
  return chunks;
}

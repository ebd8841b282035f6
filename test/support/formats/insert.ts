// Adds a block to a finished file, in each container's own way.
import { crc32 } from 'node:zlib';
import { be16, be32, join, le32, withSegment } from './bytes.ts';

type Pieces = Parameters<typeof join>;

/** Just before the end chunk. */
export function withPngChunk(png: Buffer, type: string, ...content: Pieces): Buffer {
  const body = join(type, ...content);
  return join(png.subarray(0, -12), be32(body.length - 4), body, be32(crc32(body)), png.subarray(-12));
}

export function withWebpChunk(webp: Buffer, type: string, ...content: Pieces): Buffer {
  const body = join(...content);
  const rest = join(webp.subarray(8), type, le32(body.length), body, Buffer.alloc(body.length % 2));
  return join('RIFF', le32(rest.length), rest);
}

/** Just before the trailer. Each piece begins a sub-block. */
export function withGifExtension(gif: Buffer, label: number, ...pieces: Pieces): Buffer {
  const blocks = pieces.flatMap(
    (piece) =>
      join(piece)
        .toString('latin1')
        .match(/.{1,255}/gs) ?? [],
  );
  return join(gif.subarray(0, -1), [0x21, label], ...blocks.map((block) => join([block.length], block)), [0, 0x3b]);
}

export const resource = (id: number, content: Buffer): Buffer =>
  join('8BIM', be16(id, 0), be32(content.length), content, Buffer.alloc(content.length % 2));

export const dataset = (number: number, content: Buffer | string): Buffer =>
  join([0x1c, 2, number], be16(content.length), content);

export const withResources = (jpeg: Buffer, ...resources: Buffer[]): Buffer =>
  withSegment(jpeg, 0xed, 'Photoshop 3.0\0', ...resources);

export const withIptc = (jpeg: Buffer, ...datasets: Buffer[]): Buffer =>
  withResources(jpeg, resource(0x404, join(...datasets)));

/** In two segments, the second half first. */
export function withExtendedXmp(jpeg: Buffer, packet: Buffer): Buffer {
  const half = packet.length >> 1;
  const head = join('http://ns.adobe.com/xmp/extension/\0', 'A'.repeat(32), be32(packet.length));
  const first = withSegment(jpeg, 0xe1, head, be32(0), packet.subarray(0, half));
  return withSegment(first, 0xe1, head, be32(half), packet.subarray(half));
}

/** The text of a PNG chunk in which ImageMagick keeps a block of another format. */
export const rawProfile = (kind: string, bytes: Buffer): Buffer =>
  join(`\n${kind}\n${String(bytes.length).padStart(8)}\n${bytes.toString('hex').replace(/.{72}/g, '$&\n')}\n`);

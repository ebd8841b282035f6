// Pieces for writing binary files by hand.

type Piece = Uint8Array | string | number[];

/** Text is taken as Latin-1. */
export const join = (...pieces: Piece[]): Buffer =>
  Buffer.concat(pieces.map((piece) => (typeof piece === 'string' ? Buffer.from(piece, 'latin1') : Buffer.from(piece))));

export const be16 = (...values: number[]): Buffer => le16(...values).swap16();
export const be32 = (...values: number[]): Buffer => le32(...values).swap32();
export const le16 = (...values: number[]): Buffer => Buffer.from(Uint16Array.from(values).buffer);
export const le32 = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);

export function box(type: string, ...content: Piece[]): Buffer {
  const bytes = join(...content);
  return join(be32(bytes.length + 8), type, bytes);
}

/** The JPEG with one more segment at its start. */
export function withSegment(jpeg: Buffer, marker: number, ...content: Piece[]): Buffer {
  const bytes = join(...content);
  return join(jpeg.subarray(0, 2), [0xff, marker], be16(bytes.length + 2), bytes, jpeg.subarray(2));
}

const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  dc: 'http://purl.org/dc/elements/1.1/',
  xmp: 'http://ns.adobe.com/xap/1.0/',
  exif: 'http://ns.adobe.com/exif/1.0/',
  tiff: 'http://ns.adobe.com/tiff/1.0/',
  photoshop: 'http://ns.adobe.com/photoshop/1.0/',
  own: 'http://example.org/own/',
};

/** A whole packet around these properties, in which the usual prefixes are declared. */
export function xmpPacket(elements: string, attributes = ''): Buffer {
  const declared = Object.entries(NAMESPACES).map(([prefix, address]) => `xmlns:${prefix}="${address}"`);
  return Buffer.from(
    `<?xpacket begin="\ufeff"?><x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF ${declared.join(' ')}>` +
      `<rdf:Description rdf:about="" ${attributes}>${elements}</rdf:Description></rdf:RDF></x:xmpmeta><?xpacket end="w"?>`,
  );
}

export const withXmp = (jpeg: Buffer, elements: string, attributes = ''): Buffer =>
  withSegment(jpeg, 0xe1, 'http://ns.adobe.com/xap/1.0/\0', xmpPacket(elements, attributes));

// What a photo holds beside its picture. Each is looked for where its data lies, since the tags that announce it
// survive in copies that have lost it.
import type { PictureFacts } from '../../base/picture.ts';
import { boxesOf, findBox, holdsVideo } from '../containers/boxes.ts';
import { type JpegHeader, MARKER, payloads } from '../containers/jpeg-segments.ts';
import { Tiff } from '../containers/tiff.ts';

type Extras = PictureFacts['extras'];

/** In the headers of an appended JPEG: Adobe's and Google's, ISO 21496, and Apple's two. */
const GAIN_MAP_SIGNS = ['hdr-gain-map', 'urn:iso:std:iso:ts:21496', 'aux:hdrgainmap', 'HDRGainMap'];
/** Apple's two, and Samsung's. */
const DEPTH_SIGNS = ['ns.apple.com/depthData', 'aux:portraiteffectsmatte', 'DualShot_DepthMap'];
const HEIF_DEPTH_SIGNS = ['urn:mpeg:hevc:2015:auxid:2', 'auxiliary:depth'];
const PICTURE_LIST_TAG = 0xb002;
/** CIPA DC-007's class of pictures that are views in their own right: stereo pairs, panoramas, angles. */
const MULTI_FRAME_CLASS = 2;

const mentions = (bytes: Buffer, signs: string[]): boolean => signs.some((sign) => bytes.includes(sign, 0, 'latin1'));

function listed(found: Record<Extras[number], boolean>): Extras {
  return (Object.keys(found) as Extras).filter((extra) => found[extra]);
}

/** `trailer` is what follows the end of the picture. */
export function jpegExtras(header: JpegHeader, trailer: Buffer): Extras {
  const xmp = Buffer.concat(payloads(header, MARKER.app1, 'http://ns.adobe.com/'));
  const appendsDepth =
    trailer.includes('\xff\xd8\xff', 0, 'latin1') && mentions(xmp, ['Semantic="Depth"', 'photos/dd/1.0/depthmap']);
  return listed({
    video: holdsVideo(trailer),
    'gain map': mentions(trailer, GAIN_MAP_SIGNS),
    'depth map': appendsDepth || mentions(trailer, DEPTH_SIGNS) || mentions(xmp, ['GDepth:Data']),
  });
}

/** What a picture that is appended to a JPEG is for, by its own headers. */
export function jpegExtraOf(picture: Buffer): Extras[number] | null {
  return mentions(picture, GAIN_MAP_SIGNS) ? 'gain map' : mentions(picture, DEPTH_SIGNS) ? 'depth map' : null;
}

/** The pictures of a multi-picture file, each with its class. */
export function listedPictures(header: Pick<JpegHeader, 'segments'>): { kind: number; length: number }[] {
  const [index] = payloads(header, MARKER.app2, 'MPF\0');
  const tiff = index && new Tiff(index);
  const list = tiff?.first.bytes(PICTURE_LIST_TAG);
  if (!list) return [];
  return Array.from({ length: list.length >> 4 }, (_, entry) => {
    const at = list.byteOffset - index.byteOffset + 16 * entry;
    return { kind: (tiff.unsigned(at, 4) >> 16) & 0xff, length: tiff.unsigned(at + 4, 4) };
  });
}

/** More than one for a multi-picture file such as a stereo pair; previews and gain maps do not count. */
export function jpegFrames(header: JpegHeader, trailer: Buffer): number {
  const pictures = trailer.length > 0 ? listedPictures(header) : [];
  return Math.max(1, pictures.filter(({ kind }) => kind === MULTI_FRAME_CLASS).length);
}

/** What an auxiliary picture is for, by its `auxC` property. */
export function heifExtraOf(role: string): Extras[number] | null {
  if (role.includes('hdrgainmap')) return 'gain map';
  return HEIF_DEPTH_SIGNS.some((sign) => role.includes(sign)) ? 'depth map' : null;
}

export function heifExtras(bytes: Buffer): Extras {
  const none = bytes.subarray(0, 0);
  const properties = findBox(bytes, 'meta', 'iprp', 'ipco') ?? none;
  const kinds = Buffer.concat(boxesOf(properties).flatMap(({ type, content }) => (type === 'auxC' ? [content] : [])));
  const boxes = boxesOf(bytes);
  const samsung = boxes.find(({ type }) => type === 'sefd')?.content ?? none;
  return listed({
    video: boxes.some(({ type }) => type === 'mpvd' || type === 'moov') || holdsVideo(samsung),
    'gain map': mentions(kinds, ['hdrgainmap']) || mentions(findBox(bytes, 'meta', 'iinf') ?? none, ['\0\0tmap']),
    'depth map': mentions(kinds, HEIF_DEPTH_SIGNS) || mentions(samsung, DEPTH_SIGNS),
  });
}

// A fingerprint of what the owner wrote into a photo: keywords, titles, captions, names of people, a rating, a label.
// It is one of a picture's facts. What a file alone has is decided by ../inventory/.
import { createHash } from 'node:crypto';
import type { Value } from './entry.ts';
import { readDatasets } from './photoshop.ts';
import type { Property } from './xmp.ts';

const XMP_WORDS = /^(dc:(subject|title|description)|lr:hierarchicalSubject|digiKam:TagsList|xmp:Label)$/;
const XMP_NAMES = /(mwg-rs:Name|:PersonDisplayName)$/;
const WINDOWS_TAGS = ['XPTitle', 'XPComment', 'XPKeywords', 'XPSubject'];
/** Title, keyword and caption. */
const IPTC_DATASETS = new Set([0x205, 0x219, 0x278]);

/** The same words give the same fingerprint, in whichever order and standard they were written. */
export function annotationsOf(exif: Map<string, Value>, xmp: Property[], iptc?: Buffer): string | undefined {
  const stars = xmp.find(({ name, value }) => name === 'xmp:Rating' && Number(value))?.value ?? exif.get('Rating');
  const rating = Math.trunc(Number(stars));
  const found = [
    ...xmp.flatMap(({ name, value }) => (XMP_WORDS.test(name) ? [value] : [])),
    ...xmp.flatMap(({ fields = [] }) => fields.flatMap(([path, value]) => (XMP_NAMES.test(path) ? [value] : []))),
    ...(iptc ? readDatasets(iptc).blocks : []).flatMap(({ id, content }) =>
      IPTC_DATASETS.has(id) ? [`${content}`] : [],
    ),
    ...WINDOWS_TAGS.flatMap((name) => `${exif.get(name) ?? ''}`.split(/[;\0]/)),
    rating ? `${rating} stars` : '',
  ];
  const words = [...new Set(found.map((word) => word.trim()))].filter(Boolean).sort();
  return words.length > 0 ? createHash('sha256').update(words.join('\0')).digest('hex').slice(0, 16) : undefined;
}

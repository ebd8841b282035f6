// Copying a file's metadata, ExifTool spells out some of the camera's own notes as fields of the standards. Such a
// field adds nothing to the notes, which count on their own.
import type { Entry } from '../metadata/entry.ts';

/** Values that the notes hold as text or as a number, where they can be found. */
const SPELLED_OUT =
  /^(exif:(LensModel|ImageUniqueID|(Camera)?OwnerName)|(exif|aux):(Body|Lens)?SerialNumber|aux:(Lens|Firmware)|crs:Temperature)$/;
/** The camera's settings, which the notes hold as codes of their maker's. Nobody enters these by hand. */
const SETTINGS: [name: RegExp, value: RegExp][] = [
  [/^exif:(Contrast|Saturation|Sharpness)$/, /^[012]$/],
  [/^aux:Lens$/, /^\d+\.\d - \d+\.\d mm$/],
  [/^crs:ToneCurve$/, /^Standard$/],
  [/:sequenceNumber$/, /^0$/],
  [/:categories$/, /^\(none\)$/],
];
/** A shorter value turns up anywhere by chance. */
const SHORTEST_TELLING = 4;
const MAX_SEARCHES = 64;

function formsOf(text: string): Buffer[] {
  const forms = [Buffer.from(text)];
  if (/^([\da-f]{2}){8,}$/.test(text)) forms.push(Buffer.from(text, 'hex'));
  if (!/^\d{1,10}$/.test(text)) return forms;
  const number = Buffer.from(
    Number(text)
      .toString(16)
      .padStart(4, '0')
      .replace(/^(.(..)*)$/, '0$1'),
    'hex',
  );
  return [...forms, number, Buffer.from(number).reverse()];
}

export function markRepeats(entries: Entry[]): Entry[] {
  const notes = entries.find(({ name }) => name === 'exif:MakerNote')?.value;
  if (!Buffer.isBuffer(notes)) return entries;
  let searches = MAX_SEARCHES;
  return entries.map((entry) => {
    if (Buffer.isBuffer(entry.value)) return entry;
    const text = `${entry.value}`.replaceAll('\0', ' ').trim();
    const isSetting = SETTINGS.some(([name, value]) => name.test(entry.name) && value.test(text));
    const isSought = SPELLED_OUT.test(entry.name) && text.length >= SHORTEST_TELLING && searches-- > 0;
    return isSetting || (isSought && formsOf(text).some((form) => notes.includes(form)))
      ? { ...entry, isRepeat: true }
      : entry;
  });
}

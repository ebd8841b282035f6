// From what a reader found to what can be compared: a key that is the same in every standard, and a plain value.
import { type Entry, textOrBytes } from '../metadata/entry.ts';
import { LAST_RANK, type Meaning, meaningOf } from './meanings.ts';
import { digestOf } from './opaque.ts';
import { SAME_COLOUR } from './standards/profile.ts';
import { numbersOf, plainText, timeOf } from './values.ts';
import { isWorthless } from './worthless.ts';

/** One thing that a file has beside its picture. */
export interface Item {
  key: string;
  /** Another key whose values say the same. */
  alsoIn?: string;
  /** Text, a digest, or numbers. */
  value: string | number[];
  /** Of a time without a fraction: another file has it too if its own value begins with this one. */
  isPrefix?: boolean;
  /** Of numbers: how far each may lie from another file's. */
  tolerances?: number[];
  /** Of data that programs lay out anew: another file has it too if it has all these. */
  parts?: string[];
  /** It says again what another item says, so it is never reported, though another file's item may be found in it. */
  isRepeat?: boolean;
  phrase: string;
  /** Lower is more meaningful. */
  rank: number;
}

/** About a metre: programs round coordinates when they rewrite them. */
const SAME_PLACE_DEGREES = 1e-5;
const LONGEST_QUOTE = 80;

/** On one line, without the marks that would turn the sentence around it, and cut to length. */
export function shortened(text: string, length: number): string {
  const letters = [
    ...text
      .slice(0, 8 * length)
      .replace(/[\s\p{Cc}\p{Bidi_Control}]+/gu, ' ')
      .toWellFormed(),
  ];
  return letters.length > length ? `${letters.slice(0, length - 1).join('')}…` : letters.join('');
}

/** Programs pass a camera's measurements through the form in which they print them: f/2.8, 4.3 mm, 1/60 s. */
function toleranceOf(key: string, number: number): number {
  if (key === 'colour:space') return SAME_COLOUR;
  if (/^exif:(shutterspeed|(max)?aperture)value$/.test(key)) return 0.1;
  if (key === 'exif:exposuretime') return 0.02 * Math.abs(number);
  if (/^exif:(fnumber|focallength|exposurebiasvalue)$/.test(key)) return 0.051;
  if (key === 'exif:gpsaltitude') return 0.1;
  return Number.isInteger(number) ? 0 : 1e-6 * Math.abs(number);
}

/** An unknown thing is shown under its own name: `the EXIF field FNumber`. */
function wordsFor(name: string): string {
  const [, standard, local] = /^(exif|iptc|text|png|heif):(.*)$/s.exec(name) ?? [];
  if (standard === 'text') return `the PNG text ${shortened(local, 40)}`;
  return standard
    ? `the ${standard.toUpperCase()} field ${local}`
    : `the XMP property ${shortened(name.split(':').at(-1) ?? '', 40)}`;
}

function textItems(item: Omit<Item, 'value'>, text: string, { words, form }: Pick<Meaning, 'words' | 'form'>): Item[] {
  const time = form === 'time' ? timeOf(text) : null;
  if (time) {
    const own = { ...item, value: time.local, isPrefix: !time.local.includes('.'), phrase: `${words} ${time.local}` };
    const hasZone = time.zone && !words.includes('satellites');
    return [own, ...(hasZone ? itemsOf({ name: 'exif:OffsetTimeOriginal', value: time.zone ?? '' }) : [])];
  }
  const shown =
    form === 'plain' || form === 'rating' ? shortened(text, LONGEST_QUOTE) : `“${shortened(text, LONGEST_QUOTE)}”`;
  return [{ ...item, value: text, phrase: item.phrase || `${words} ${shown}` }];
}

function numberItem(
  item: Omit<Item, 'value'>,
  value: number[],
  { words, form }: Pick<Meaning, 'words' | 'form'>,
): Item {
  const shown = value
    .slice(0, 8)
    .map((number) => Number(number.toFixed(5)))
    .join(', ');
  const tolerances = value.map((number) => (form === 'place' ? SAME_PLACE_DEGREES : toleranceOf(item.key, number)));
  return { ...item, value, tolerances, phrase: item.phrase || `${words} ${form ? shown : `(${shown})`}` };
}

export function itemsOf(entry: Entry): Item[] {
  if (isWorthless(entry)) return [];
  const { name, parts } = entry;
  const known = meaningOf(name);
  const meaning = known ?? { words: wordsFor(name), form: undefined };
  const { words, form } = meaning;
  const isQuoted = form !== 'unquoted' && form !== 'family';
  const item = {
    key: known && form !== 'family' ? words : name.startsWith('exif:') ? name.toLowerCase() : name,
    alsoIn: known?.alsoIn,
    isRepeat: entry.isRepeat,
    rank: known?.rank ?? LAST_RANK + Number(name === 'file:stray'),
    phrase: entry.phrase ?? (isQuoted ? '' : words),
  };
  const value = Buffer.isBuffer(entry.value) && !item.phrase ? textOrBytes(entry.value) : entry.value;
  if (Buffer.isBuffer(value))
    return [{ ...item, value: digestOf(value), parts, phrase: item.phrase || `data in ${words}` }];

  // Only fields that are numbers by their standard are read as such: the caption "007" is not the caption "7".
  const isNumeric = known ? form === 'rating' || form === 'plain' || words.endsWith('range') : name.startsWith('exif:');
  const numbers = Array.isArray(value) ? value : isNumeric ? numbersOf(value) : null;
  // Cameras write a rating of zero for none.
  if (numbers)
    return form === 'rating' && numbers.every((number) => number === 0) ? [] : [numberItem(item, numbers, meaning)];
  const texts = `${value}`.split(form === 'list' ? /[\0;]/ : '\0').map(plainText);
  return texts.filter(Boolean).flatMap((text) => textItems(item, text, meaning));
}

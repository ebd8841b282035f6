// The forms in which values are compared, whichever way a standard wrote them.
import type { Value } from '../metadata/entry.ts';

const NUMBER = /^[+-]?\d{1,15}(\.\d{1,20})?(\/\d{1,15})?$/;
const MAX_NUMBER_TEXT = 4096;
const TIME = /^(\d{4})(?:[:/-](\d\d)(?:[:/-](\d\d)(?:[ T](\d\d:\d\d)(?:(:\d\d)(\.\d+)?)? ?(Z|[+-]\d\d:?\d\d)?)?)?)?$/;

/** The numbers in a value that holds nothing else, such as `28/10` or `18, 55`. */
export function numbersOf(value: Value): number[] | null {
  if (typeof value !== 'string') return Array.isArray(value) ? value : null;
  const words = value.length <= MAX_NUMBER_TEXT ? value.trim().split(/[\s,]+/) : [''];
  if (!words.every((word) => NUMBER.test(word))) return null;
  return words.map((word) => word.split('/').map(Number)).map(([above, below = 1]) => above / below);
}

export function plainText(text: string): string {
  return text.normalize('NFC').replace(/\r\n?/g, '\n').trim();
}

/** `local` is as precise as it was given, so that a less precise time is a prefix of it. */
export function timeOf(text: string): { local: string; zone?: string } | null {
  const parts = TIME.exec(text);
  if (!parts) return null;
  const [, year, month, day, minute, second = '', fraction = '', zone] = parts;
  const date = [year, month, day].filter(Boolean).join('-');
  return {
    local: minute ? `${date} ${minute}${second}${fraction.slice(0, 10).replace(/\.?0*$/, '')}` : date,
    zone: zone?.replace('Z', '+00:00').replace(/:?(\d\d)$/, ':$1'),
  };
}

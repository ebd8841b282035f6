// What somebody types to find a photo. Each word may be part of a name or, where it reads as one, a date.
import type { SearchTerm } from '../../core/engine/contract.ts';

/** The contract's limits. */
const MOST = { terms: 8, characters: 255 };
const LEAST_LETTERS_OF_A_MONTH = 3;
const NUMERIC_DATE = /^(\d{4})(?:[-/.:](\d\d?)(?:[-/.:](\d\d?))?)?$/;

/** In the user's language and in English. */
const MONTHS = Array.from({ length: 12 }, (_, month) =>
  [undefined, 'en'].map((locale) =>
    new Date(Date.UTC(2000, month, 15)).toLocaleString(locale, { month: 'long', timeZone: 'UTC' }).toLowerCase(),
  ),
);

function monthOf(word = ''): number | undefined {
  if (word.length < LEAST_LETTERS_OF_A_MONTH) return undefined;
  return MONTHS.findIndex((names) => names.some((name) => name.startsWith(word.toLowerCase()))) + 1 || undefined;
}

function dateOf(word: string, neighbours: (string | undefined)[]): SearchTerm['date'] {
  const [, ...parts] = NUMERIC_DATE.exec(word) ?? [];
  const [year, month, day] = parts.map((part) => (part === undefined ? undefined : Number(part)));
  if (year !== undefined) return { year, month, day };
  if (monthOf(word)) return { month: monthOf(word) };
  const besideMonth = neighbours.some((other) => monthOf(other));
  return besideMonth && /^\d\d?[,.]?$/.test(word) ? { day: Number.parseInt(word, 10) } : undefined;
}

/** A photo must match every term. */
export function searchTerms(typed: string): SearchTerm[] {
  const words = typed.split(/[\s\0]+/).filter(Boolean);
  return words.slice(0, MOST.terms).map((word, at) => ({
    text: word.slice(0, MOST.characters),
    date: dateOf(word, [words[at - 1], words[at + 1]]),
  }));
}

// What one file has that another lacks.
import { type Item, shortened } from './items.ts';

/** Phrases are stored with each verdict, and a person reads the first few. */
const MOST_PHRASES = 6;
const LONGEST_PHRASE = 120;
/** Past this many values under one key, only equal ones are found, which errs towards keeping the file. */
const MOST_TRIED = 64;

function holds(other: Item, { value, isPrefix, tolerances, parts }: Item): boolean {
  const theirs = other.value;
  if (typeof value !== 'string') {
    const isNear = (number: number, at: number): boolean =>
      Object.is(number, theirs[at]) || Math.abs(number - Number(theirs[at])) <= (tolerances?.[at] ?? 0);
    return Array.isArray(theirs) && theirs.length === value.length && value.every(isNear);
  }
  if (isPrefix) return typeof theirs === 'string' && theirs.startsWith(value);
  const theirParts = new Set(other.parts);
  return parts !== undefined && parts.length > 0 && parts.every((part) => theirParts.has(part));
}

/**
 * What only `own` has, as phrases that complete "Only this file has …", the most meaningful first.
 * None means that nothing but the picture would be lost with it.
 */
export function aloneIn(own: readonly Item[], other: readonly Item[]): string[] {
  const byKey = Map.groupBy(other, ({ key }) => key);
  const exact = new Set(other.map(({ key, value }) => `${key}\0${value}`));
  const isUnder = (key: string | undefined, item: Item): boolean =>
    key !== undefined &&
    (exact.has(`${key}\0${item.value}`) ||
      (byKey.get(key) ?? []).slice(0, MOST_TRIED).some((held) => holds(held, item)));
  const alone = own.filter((item) => !item.isRepeat && !isUnder(item.key, item) && !isUnder(item.alsoIn, item));
  const phrases = new Set(alone.sort((one, another) => one.rank - another.rank).map(({ phrase }) => phrase));
  return [...phrases].slice(0, MOST_PHRASES).map((phrase) => shortened(phrase, LONGEST_PHRASE));
}

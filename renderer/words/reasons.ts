import { sentenceCase } from './format.ts';
import { readable } from './paths.ts';

/** The engine speaks as the command line does. */
const WINDOW_WORDS: [RegExp, string][] = [
  [/\b(is still|stays) held(?= because |;)/, '$1 in Removed'],
  [/; restore it /, '; put it back '],
  [/^Files of this batch are held in /, 'Some of the removed files are in '],
  [/^It is not held in this batch/, 'It is no longer in Removed'],
];

/** Why a file did not go as asked. */
export function describeReason(reason: string): string {
  return sentenceCase(readable(WINDOW_WORDS.reduce((text, [words, ours]) => text.replace(words, ours), reason)));
}

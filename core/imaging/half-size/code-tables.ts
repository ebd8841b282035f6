// Huffman tables for reading coefficients. An entry has the bits of the code and its value in its low byte. The next
// byte has, for an AC code, the positions that it passes, or 128 at the end of a block. The high half has the value where
// that fits the look-up, and otherwise a one for each of its bits. Zero stands for no entry.
import { type HuffmanTable, isPossible, positionsPassed } from '../block-means/skip-tables.ts';

const QUICK_BITS = 11;
const FULL_BITS = 16;
const QUICK = 2 ** QUICK_BITS;

/** The entries of one table: codes with their values by 11 bits, short codes by 11, and long codes by 16. */
export const CODE_ENTRIES: number = 2 * QUICK + 2 ** FULL_BITS;

/** Fills `entries`, and returns false for a table that no encoder could have written. */
export function buildCodeTable({ isAc, counts, symbols }: HuffmanTable, entries: Uint32Array): boolean {
  const [valued, short, long] = [0, 1, 2].map((part) => entries.subarray(part * QUICK));
  const dropped = FULL_BITS - QUICK_BITS;
  let [start, index] = [0, 0];
  entries.fill(0, 0, 2 * QUICK);
  for (let length = 1; length <= FULL_BITS; length++) {
    for (let count = 0; count < counts[length - 1]; count++) {
      const [symbol, end] = [symbols[index++], start + 2 ** (FULL_BITS - length)];
      if (end > long.length || !isPossible(symbol, isAc)) return false;
      const size = symbol & 15;
      const [ones, passed] = [2 ** size - 1, (positionsPassed(symbol) << 8) | (length + size)];
      if (length > QUICK_BITS) long.fill((ones << 16) | passed, start, end);
      else short.fill((ones << 16) | passed, start >> dropped, end >> dropped);
      for (let at = start >> dropped; length + size <= QUICK_BITS && at < end >> dropped; at++) {
        const bits = (at >> (QUICK_BITS - length - size)) & ones;
        valued[at] = ((2 * bits > ones ? bits : bits - ones) << 16) | passed;
      }
      start = end;
    }
  }
  long.fill(0, start);
  return true;
}

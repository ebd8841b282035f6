import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { digest } from '../../../core/library/twins/read.ts';
import { scratchFolder, writeTree } from '../../support/scratch.ts';

test('each file gets the hash of its own bytes, wherever it parts from the others', () => {
  const size = 2 ** 23 + 1000;
  const changedAt = (...places: number[]): Buffer => {
    const bytes = Buffer.alloc(size, 'twin');
    for (const place of places) bytes[place] ^= 1;
    return bytes;
  };
  const tree = { a: changedAt(), b: changedAt(size - 1), c: changedAt(), d: changedAt(0), e: changedAt(0, size - 1) };
  const folder = writeTree(scratchFolder(), { ...tree, longer: Buffer.alloc(size + 1, 'twin') });
  const paths = ['gone', ...Object.keys(tree), 'longer'].map((name) => join(folder, name));

  expect(digest(paths, size).digests.map((found) => found?.hash ?? null)).toEqual([
    null,
    ...Object.values(tree).map((bytes) => createHash('sha256').update(bytes).digest('hex')),
    null,
  ]);
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startingFolder } from '../../electron/dialog-places.ts';
import { scratchFolder, writeTree } from '../support/scratch.ts';

test('a dialog opens beside the last choice, or in the first usual place that is there', () => {
  const home = writeTree(scratchFolder(), { 'drive/2019/a.jpg': '' });
  const redirected = () => {
    throw new Error("Failed to get 'pictures' path");
  };
  const usual = [redirected, () => join(home, 'Pictures'), () => home];
  expect(startingFolder(join(home, 'drive/2019'), usual)).toBe(join(home, 'drive'));
  expect(startingFolder(join(home, 'unplugged/2019'), usual)).toBe(home);
  expect(startingFolder(undefined, usual)).toBe(home);
});

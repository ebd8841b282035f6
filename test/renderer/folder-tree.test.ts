import { expect, test } from 'vitest';
import { buildTree, visibleRows } from '../../renderer/library/folder-tree.ts';

const rowsOf = (roots, counts, isOpen = () => true) => {
  const directories = Object.entries(counts).map(([title, count]) => ({ title, count }));
  return visibleRows(buildTree(roots, directories), isOpen).map(({ level, path, photos }) => [level, path, photos]);
};

test('each folder counts the photos at any depth, under its library folder, in the order of numbers', () => {
  const counts = { '/p': 1, '/p/Day 10/raw': 2, '/p/Day 2': 4, '/q/old': 8 };
  expect(rowsOf(['/p', '/q/old'], counts)).toEqual([
    [1, '/p', 7],
    [2, '/p/Day 2', 4],
    [2, '/p/Day 10', 2],
    [3, '/p/Day 10/raw', 2],
    [1, '/q/old', 8],
  ]);
  expect(rowsOf(['/p', '/q/old'], counts, () => false)).toHaveLength(2);
});

test('a photo outside every library folder hangs from the top of its drive', () => {
  expect(rowsOf([], { 'C:\\a': 1, '/b': 2 }).map(([, path]) => path)).toEqual(['/', '/b', 'C:\\', 'C:\\a']);
});

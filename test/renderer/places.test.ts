import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromLibraryFolders, placeAmong } from '../../renderer/words/places.ts';

const told = (folders, room) =>
  folders.map((folder) =>
    placeAmong(folder, folders, room)
      .map(({ text, differs }) => (differs ? `*${text}*` : text))
      .join(' > '),
  );

test('folders are shown from where they part, and a long one gives up its middle', () => {
  const folders = ['/home/ana/Pictures/2019/Lisbon', '/home/ana/Old laptop/Users/ana/Pictures/Lisbon'];
  expect(told(folders, 28)).toEqual(['*Pictures* > 2019 > Lisbon', '*Old laptop* > … > Lisbon']);
  expect(told(['D:\\a\\b', 'E:\\a\\b'], 30)).toEqual(['*D:* > a > b', '*E:* > a > b']);
});

test('a folder within another, and one that is alone, still have a name', () => {
  expect(told(['/p/Trip', '/p/Trip/small'], 30)).toEqual(['Trip', '*small*']);
  expect(told(['/p/2019/Trip', '/p/2019/Trip'], 30)).toEqual(['2019 > Trip', '2019 > Trip']);
  expect(told(['/', '/p'], 30)).toEqual(['*/*', '*p*']);
});

test('a path starts at its library folder, with a parent where two of those have one name', () => {
  const shorten = fromLibraryFolders(['/home/ana/Pictures', '/media/Old disk/Pictures', 'E:\\Scans']);
  const paths = ['/home/ana/Pictures/a', '/media/Old disk/Pictures', 'E:\\Scans\\b', '/home/ana/Pictures 2'];
  expect(paths.map(shorten)).toEqual(['/ana/Pictures/a', '/Old disk/Pictures', '/Scans/b', '/home/ana/Pictures 2']);
});

test('however little room there is, two folders never read the same', () => {
  const folder = fc.array(fc.constantFrom('a', 'b', 'Pictures'), { minLength: 1, maxLength: 6 });
  const folders = fc.uniqueArray(
    folder.map((steps) => `/${steps.join('/')}`),
    { minLength: 2, maxLength: 4 },
  );
  fc.assert(
    fc.property(folders, fc.nat(40), (some, room) => new Set(told(some, room)).size === some.length),
    { seed: 1, numRuns: 500 },
  );
});

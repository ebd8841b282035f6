import { copyFileSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dismissedFiles } from '../../../core/engine/review/decisions.ts';
import { halved, outline, picture, scannedLibrary } from '../../support/library.ts';

test('a chosen keeper holds through a rename, and can be given back', async () => {
  const { library, photos, idOf } = await scannedLibrary({
    'a.jpg': picture(1),
    'b.jpg': picture(1),
    'c.jpg': picture(1),
  });
  const [[usual]] = outline(library, photos);
  await library.chooseKeeper(idOf('b.jpg'));
  await library.chooseKeeper(idOf('c.jpg'));
  expect(outline(library, photos)).toEqual([['c.jpg', '-a.jpg', '-b.jpg']]);

  renameSync(join(photos, 'c.jpg'), join(photos, 'z.jpg'));
  await library.scan();
  expect(outline(library, photos)).toEqual([['z.jpg', '-a.jpg', '-b.jpg']]);

  await library.chooseKeeper(idOf('z.jpg'), false);
  expect(library.allGroups()[0].keeper).toMatchObject({ chosen: false, photo: { path: join(photos, usual) } });
});

test('choosing a smaller copy as keeper never puts the original up for removal', async () => {
  const { library, photos, idOf } = await scannedLibrary({ 'a.jpg': picture(1), 'half.jpg': halved(1) });
  await library.chooseKeeper(idOf('half.jpg'));
  expect(outline(library, photos)).toEqual([['half.jpg', 'a.jpg']]);
});

test('"not a duplicate" follows the content to a new file, and can be taken back', async () => {
  const { library, photos, idOf } = await scannedLibrary({ 'a.jpg': picture(1), 'half.jpg': halved(1) });
  await library.dismiss(idOf('half.jpg'));
  expect(outline(library, photos)).toEqual([]);

  mkdirSync(join(photos, 'moved'));
  copyFileSync(join(photos, 'half.jpg'), join(photos, 'moved/small.jpg'));
  rmSync(join(photos, 'half.jpg'));
  await library.scan();
  expect(outline(library, photos)).toEqual([]);
  expect(dismissedFiles(library.catalogue).map(({ path }) => path)).toEqual([join(photos, 'moved/small.jpg')]);

  await library.dismiss(idOf('moved/small.jpg'), false);
  expect(outline(library, photos)).toEqual([['a.jpg', '-moved/small.jpg']]);
});

test('one of several identical files can be set apart alone', async () => {
  const { library, photos, idOf } = await scannedLibrary({
    'a.jpg': picture(1),
    'b.jpg': picture(1),
    'c.jpg': picture(1),
  });
  await library.chooseKeeper(idOf('a.jpg'));
  await library.dismiss(idOf('c.jpg'));
  expect(outline(library, photos)).toEqual([['a.jpg', '-b.jpg']]);
});

test('an unselected file stays out of a clean-up, also after its folder left the library and came back', async () => {
  const { library, photos, idOf } = await scannedLibrary({
    'a.jpg': picture(1),
    'b.jpg': halved(1),
    'c.jpg': halved(1),
  });
  library.select([idOf('b.jpg')], false);
  await library.removeFolder(photos);
  expect(await library.status()).toMatchObject({ photos: 0, groups: 0, index: { descriptors: 0 } });

  await library.scan({ folders: [photos] });
  expect((await library.planClean()).files.map(({ path }) => path)).toEqual([join(photos, 'c.jpg')]);
  library.select([idOf('b.jpg')], true);
  expect(outline(library, photos)).toEqual([['a.jpg', '-b.jpg', '-c.jpg']]);
});

test('a preferred folder counts however it is spelled, and one that does not exist is refused', async () => {
  const { library, photos, home } = await scannedLibrary({ 'a/x.jpg': picture(1), 'best/x.jpg': picture(1) });
  const prefer = (folder) => library.setPreferences({ folders: [folder], formats: [], age: 'oldest' });
  symlinkSync(join(photos, 'best'), join(home, 'link'));
  await prefer(join(home, 'link'));
  await expect(prefer(join(photos, 'typo'))).rejects.toThrow(/no folder/);
  expect(outline(library, photos)).toEqual([['best/x.jpg', '-a/x.jpg']]);
});

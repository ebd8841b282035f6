import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drawPair, LibraryScene, shareWorkers } from '../../../support/library-scene.ts';
import { filesInPlace, snapshot } from '../../../support/scratch.ts';

shareWorkers();
const [[original, copy], [other]] = await Promise.all([drawPair(10), drawPair(11)]);
const discard = (scene, ...names) => scene.library.discard({ paths: names.map((name) => scene.at(name)), apply: true });

test('only files of the library are discarded, and a link is not followed', async () => {
  const scene = await LibraryScene.scanned({ 'in/x.jpg': original, 'in/notes.txt': 'a', 'out/y.jpg': other }, 'in');
  symlinkSync(scene.at('in/x.jpg'), scene.at('in/link.jpg'));
  const before = snapshot(scene.root);
  const { batch, files } = await discard(scene, 'in', 'in/notes.txt', 'in/link.jpg', 'in/none.jpg', 'out/y.jpg');
  expect([batch, files.map(({ outcome }) => outcome)]).toEqual([null, Array(5).fill('refused')]);
  expect(snapshot(scene.root)).toEqual(before);
});

test('a video goes when it is named, but not when its photo has to stay', async () => {
  const scene = await LibraryScene.scanned({ 'x.jpg': original, 'x.mov': 'film', 'y.jpg': other, 'y.mov': 'clip' });
  await scene.library.setFolderRule('protected', scene.root, true);
  expect(scene.outcomes(await discard(scene, 'x.mov', 'x.jpg'))).toEqual({ 'x.jpg': 'refused', 'x.mov': 'refused' });
  await scene.library.setFolderRule('protected', scene.root, false);
  await discard(scene, 'x.mov', 'x.jpg', 'y.jpg');
  expect([filesInPlace(scene.root), scene.library.catalogue.files.count()]).toEqual([['y.mov'], 0]);
});

test.each([
  ['copy.jpg', undefined],
  ['original.jpg', 1],
])('emptying asks about a discarded %s only if no file has all that it has', async (name, withoutCopy) => {
  const scene = await LibraryScene.scanned({ 'original.jpg': original, 'copy.jpg': copy });
  const { batch } = await discard(scene, name);
  expect(scene.selected()).toEqual({});
  const result = await scene.library.empty(batch, true);
  expect([result.withoutCopy, result.files[0].outcome === 'refused']).toEqual([withoutCopy, withoutCopy === 1]);
});

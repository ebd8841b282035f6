// Work is never lost.
import { cpSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { Library } from '../../core/engine/library.ts';
import { drawPair, LibraryScene, shareWorkers } from '../support/library-scene.ts';
import { writeTree } from '../support/scratch.ts';

shareWorkers();
const [[a, smallA], [b, smallB], [c]] = await Promise.all([6, 7, 8].map((seed) => drawPair(seed)));
const TREE = {
  'trip/a.jpg': a,
  'trip/a1.jpg': smallA,
  'trip/a2.jpg': smallA,
  'trip/b.jpg': b,
  'trip/b1.jpg': smallB,
  'trip/c.jpg': c,
  'trip/c1.jpg': c,
};

/** One decision of each kind. */
async function reviewed(folder: string): Promise<LibraryScene> {
  const scene = await LibraryScene.scanned(TREE, folder);
  scene.library.select([scene.photo('trip/a1.jpg').id], false);
  await scene.library.dismiss(scene.photo('trip/b1.jpg').id);
  await scene.library.chooseKeeper(scene.photo('trip/c1.jpg').id);
  expectDecisions(scene, 'trip');
  return scene;
}

function expectDecisions(scene: LibraryScene, folder: string): void {
  expect(scene.keepers()).toEqual([`${folder}/a.jpg`, `${folder}/c1.jpg`]);
  expect(scene.selected()).toEqual({
    [`${folder}/a2.jpg`]: `${folder}/a.jpg`,
    [`${folder}/c.jpg`]: `${folder}/c1.jpg`,
  });
}

describe('a drive that is unplugged', () => {
  it.each(['nothing', 'an empty mount point'])(
    'and leaves %s is offline, and returns with nothing decoded',
    async (left) => {
      const scene = await reviewed('trip');
      renameSync(scene.at('trip'), join(scene.scratch, 'away'));
      if (left !== 'nothing') mkdirSync(scene.at('trip'));
      for (const _twice of [1, 2]) expect(await scene.scan()).toMatchObject({ photos: 7, offline: [scene.at('trip')] });
      expect((await scene.library.status()).folders).toMatchObject([{ online: false, photos: 7 }]);
      rmSync(scene.at('trip'), { recursive: true, force: true });
      renameSync(join(scene.scratch, 'away'), scene.at('trip'));
      expect(await scene.scan()).toMatchObject({ photos: 7, decoded: 0, offline: [] });
      expectDecisions(scene, 'trip');
    },
  );

  it('is not forgotten when it was added by itself inside another library folder', async () => {
    const scene = await LibraryScene.scanned({ 'a.jpg': a, 'drive/b.jpg': b }, '', 'drive');
    renameSync(scene.at('drive'), join(scene.scratch, 'away'));
    mkdirSync(scene.at('drive'));
    expect(await scene.scan()).toMatchObject({ photos: 2, offline: [scene.at('drive')] });
    rmSync(scene.at('drive'), { recursive: true });
    renameSync(join(scene.scratch, 'away'), scene.at('drive'));
    expect(await scene.scan()).toMatchObject({ photos: 2, decoded: 0 });
  });
});

describe('decisions follow the photos, and nothing is decoded again,', () => {
  it('when a folder inside the library is renamed', async () => {
    const scene = await reviewed('');
    renameSync(scene.at('trip'), scene.at('Rome'));
    expect(await scene.scan()).toMatchObject({ photos: 7, decoded: 0 });
    expectDecisions(scene, 'Rome');
  });

  it('when a library folder is renamed, scanned in vain and added again', async () => {
    const scene = await reviewed('trip');
    renameSync(scene.at('trip'), scene.at('Rome'));
    await scene.scan();
    expect(await scene.scan('Rome')).toMatchObject({ photos: 7, decoded: 0, offline: [] });
    expectDecisions(scene, 'Rome');
  });

  it('when a folder is moved by copying, as to another drive', async () => {
    const scene = await reviewed('');
    cpSync(scene.at('trip'), scene.at('Rome'), { recursive: true });
    rmSync(scene.at('trip'), { recursive: true });
    expect(await scene.scan()).toMatchObject({ photos: 7, decoded: 0 });
    expectDecisions(scene, 'Rome');
  });

  it('when a folder above the library folder is moved and leaves a link', async () => {
    const scene = await reviewed('trip');
    renameSync(scene.root, join(scene.scratch, 'moved'));
    symlinkSync(join(scene.scratch, 'moved'), scene.root);
    expect(await scene.scan()).toMatchObject({ photos: 7, decoded: 0, offline: [] });
    expectDecisions(scene, '../moved/trip');
    expect((await scene.library.clean()).files.map(({ outcome }) => outcome)).toEqual(['held', 'held']);
  });

  it('when the app restarts', async () => {
    const scene = await reviewed('');
    await scene.restart();
    expectDecisions(scene, 'trip');
    expect(await scene.scan()).toMatchObject({ decoded: 0 });
    expectDecisions(scene, 'trip');
  });

  it('across a clean-up and its undo', async () => {
    const scene = await reviewed('');
    expect(scene.outcomes(await scene.library.clean())).toEqual({ 'trip/a2.jpg': 'held', 'trip/c.jpg': 'held' });
    await scene.scan();
    await scene.library.undo();
    expectDecisions(scene, 'trip');
  });
});

describe('an empty folder', () => {
  it('is not offline when it is new, or when its photos were deleted', async () => {
    const scene = await LibraryScene.scanned({});
    expect((await scene.library.status()).folders).toMatchObject([{ online: true }]);
    writeTree(scene.root, { 'a.jpg': a });
    await scene.scan();
    rmSync(scene.at('a.jpg'));
    expect(await scene.scan()).toMatchObject({ photos: 0, offline: [] });
  });
});

describe('a look at part of the library', () => {
  it('keeps a hidden folder within it that was added by itself', async () => {
    const scene = await LibraryScene.scanned({ 'home/.private/a.jpg': a }, '', 'home/.private');
    expect(await scene.library.scan({ changed: [scene.at('home')] })).toMatchObject({ photos: 1, decoded: 0 });
  });
});

describe('a review', () => {
  it('can be taken back, decision by decision', async () => {
    const scene = await reviewed('');
    scene.library.select([scene.photo('trip/a1.jpg').id], true);
    await scene.library.dismiss(scene.photo('trip/b1.jpg').id, false);
    await scene.library.chooseKeeper(scene.photo('trip/c1.jpg').id, false);
    expect(Object.keys(scene.selected()).sort()).toEqual(['a1', 'a2', 'b1', 'c1'].map((name) => `trip/${name}.jpg`));
  });

  it('binds a second program that has the library open', async () => {
    const scene = await LibraryScene.scanned(TREE);
    const second = await Library.open(scene.directory);
    scene.library.select([scene.photo('trip/a1.jpg').id], false);
    await Promise.all([scene.scan(), second.clean()]).finally(() => second.close());
    expect(await scene.scan()).toMatchObject({ photos: 4, decoded: 0 });
    expect(scene.photo('trip/a1.jpg').online).toBe(true);
  });
});

describe('a large group', () => {
  /** Counted, not timed: the rows that the catalogue is asked for, and the statements that it runs. */
  async function workFor(members: number): Promise<number> {
    const scene = await LibraryScene.of(
      Object.fromEntries(Array.from({ length: members }, (_, at) => [`${at}.jpg`, smallA])),
    );
    const { db } = scene.library.catalogue;
    const spies = (['all', 'column', 'get', 'value', 'run'] as const).map((method) => vi.spyOn(db, method));
    await scene.scan('');
    const [group] = scene.library.allGroups();
    const ids = group.members.map(({ photo }) => photo.id);
    scene.library.select(ids, false);
    await scene.library.chooseKeeper(ids[0]);
    await scene.library.dismiss(ids[1]);
    scene.library.select(ids, true);
    expect((await scene.library.planClean()).files).toHaveLength(members - 2);
    return spies
      .flatMap((spy) => spy.mock.results)
      .reduce((sum, { value }) => sum + (Array.isArray(value) ? value.length : 1), 0);
  }

  it('costs work in proportion to its members', async () => {
    expect(await workFor(400)).toBeLessThan(4.4 * (await workFor(100)));
  });
});

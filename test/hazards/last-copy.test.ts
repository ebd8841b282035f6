// One file is never its own duplicate, and the last copy never goes.
import { linkSync, mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { interceptInTest } from '../support/holding-scene.ts';
import { drawPair, LibraryScene, shareWorkers } from '../support/library-scene.ts';
import { filesInPlace, snapshot, writeTree } from '../support/scratch.ts';

shareWorkers();
const [original, copy] = await drawPair(1);
const PAIR = { 'keep/x.jpg': original, 'copy/x.jpg': copy };

describe('one file is one photo', () => {
  it('when its folder is also reached through a link, and links form a loop', async () => {
    const scene = await LibraryScene.of({ 'a/x.jpg': original });
    symlinkSync(scene.at('a'), scene.at('alias'));
    symlinkSync(scene.root, scene.at('a/loop'));
    symlinkSync(scene.at('a/x.jpg'), scene.at('link.jpg'));
    expect(await scene.scan('', 'alias', 'a/loop/a')).toMatchObject({ photos: 1, groups: 0, skipped: [] });
  });

  it('when a folder and its subfolder are both added, and when either is taken out', async () => {
    const scene = await LibraryScene.scanned({ 'a/x.jpg': original }, 'a');
    expect(await scene.scan('')).toMatchObject({ photos: 1, groups: 0, decoded: 0 });
    await scene.library.removeFolder(scene.at('a'));
    expect(await scene.scan('a')).toMatchObject({ photos: 1, decoded: 0 });
    await scene.library.removeFolder(scene.root);
    expect(await scene.scan()).toMatchObject({ photos: 1, decoded: 0 });
  });

  it('when it has two hard links, however the second is come upon', async () => {
    const scene = await LibraryScene.scanned({ 'b/x.jpg': original });
    mkdirSync(scene.at('a'));
    linkSync(scene.at('b/x.jpg'), scene.at('a/y.jpg'));
    expect(await scene.library.scan({ changed: [scene.at('a/y.jpg')] })).toMatchObject({ photos: 1, groups: 0 });
    expect(await scene.scan()).toMatchObject({ photos: 1, groups: 0, decoded: 0 });
    rmSync(scene.at('a/y.jpg'));
    expect(await scene.scan()).toMatchObject({ photos: 1, decoded: 0 });
  });

  it('and no space is claimed for one of its hard links', async () => {
    const scene = await LibraryScene.of(PAIR);
    linkSync(scene.at('copy/x.jpg'), scene.at('copy/y.jpg'));
    expect(await scene.scan('')).toMatchObject({ photos: 2, groups: 1, gain: 0 });
    expect(scene.library.allGroups()[0].gain).toBe(0);
  });

  it('when its folder is moved and a link is left in its place', async () => {
    const scene = await LibraryScene.scanned({ 'a/sub/x.jpg': original }, 'a', 'a/sub');
    renameSync(scene.at('a'), scene.at('b'));
    symlinkSync(scene.at('b'), scene.at('a'));
    expect(await scene.scan('b')).toMatchObject({ photos: 1, groups: 0, decoded: 0 });
  });
});

describe('the last copy stays', () => {
  it("when better ones lie in bins, caches, stubs and other programs' libraries", async () => {
    const places = [
      '$RECYCLE.BIN/',
      '.Trash-1000/files/',
      '@eaDir/x.jpg/',
      '._',
      '.lookalike-holding/',
      'P.photoslibrary/',
      'L.lrdata/',
    ];
    const scene = await LibraryScene.of({
      'x.jpg': copy,
      ...Object.fromEntries(places.map((place) => [`${place}x.jpg`, original])),
    });
    const before = snapshot(scene.root);
    expect(await scene.scan('', 'P.photoslibrary', '$RECYCLE.BIN')).toMatchObject({ photos: 1, groups: 0 });
    expect(await scene.library.clean()).toEqual({ batch: null, files: [] });
    expect(snapshot(scene.root)).toEqual(before);
  });

  it('when the keeper is deleted after the review', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    rmSync(scene.at('keep/x.jpg'));
    expect((await scene.library.clean()).files).toMatchObject([
      { outcome: 'refused', reason: expect.stringContaining(scene.at('keep/x.jpg')) },
    ]);
    expect(filesInPlace(scene.root)).toEqual(['copy/x.jpg']);
  });

  it("when the keeper's drive is unplugged, before a scan and after one", async () => {
    const scene = await LibraryScene.scanned(PAIR, 'keep', 'copy');
    renameSync(scene.at('keep'), join(scene.scratch, 'away'));
    mkdirSync(scene.at('keep'));
    expect(scene.outcomes(await scene.library.clean())).toEqual({ 'copy/x.jpg': 'refused' });
    await scene.scan();
    await scene.library.clean();
    expect(filesInPlace(scene.root)).toEqual(['copy/x.jpg']);
  });

  it('when one share is mounted twice, so that the keeper goes with its copy', async () => {
    const scene = await LibraryScene.scanned({ 'a/x.jpg': original, 'b/x.jpg': original });
    const [[going, staying]] = Object.entries(scene.selected());
    interceptInTest(({ call, path }) => call === 'rename' && path === scene.at(going) && rmSync(scene.at(staying)));
    expect(scene.outcomes(await scene.library.clean())).toEqual({ [going]: 'refused' });
    expect(filesInPlace(scene.root)).toEqual([going]);
  });

  it('when the keeper is deleted after its copy was held', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    const { batch } = await scene.library.clean();
    rmSync(scene.at('keep/x.jpg'));
    const { files } = await scene.library.empty(batch ?? '', true);
    expect(files).toMatchObject([{ outcome: 'refused', reason: expect.stringContaining('restore') }]);
    await scene.library.undo();
    expect(filesInPlace(scene.root)).toEqual(['copy/x.jpg']);
  });
});

describe('a protected folder stays protected', () => {
  it('when it is also added through a link, by itself and with its parent', async () => {
    const scene = await LibraryScene.of(PAIR);
    symlinkSync(scene.at('copy'), scene.at('alias'));
    await scene.library.setFolderRule('protected', scene.at('alias'), true);
    expect(await scene.scan('', 'alias', 'copy')).toMatchObject({ groups: 1 });
    expect((await scene.library.clean()).files).toEqual([]);
    await scene.library.setFolderRule('protected', scene.at('copy'), false);
    expect(scene.selected()).toEqual({ 'copy/x.jpg': 'keep/x.jpg' });
  });

  it.each([
    ['it', 'old/copy', 'old/renamed'],
    ['its parent', 'old', 'new'],
  ])('when %s is renamed', async (_what, from, to) => {
    const scene = await LibraryScene.scanned({ 'x.jpg': original, 'old/copy/x.jpg': copy });
    await scene.library.setFolderRule('protected', scene.at('old/copy'), true);
    renameSync(scene.at(from), scene.at(to));
    expect(await scene.scan()).toMatchObject({ groups: 1 });
    expect((await scene.library.clean()).files).toEqual([]);
  });

  it.each(['protected', 'excluded'] as const)(
    'or %s, when it is renamed and its old name is used again',
    async (rule) => {
      const scene = await LibraryScene.scanned(PAIR);
      await scene.library.setFolderRule(rule, scene.at('copy'), true);
      renameSync(scene.at('copy'), scene.at('2025'));
      writeTree(scene.root, { 'copy/new.jpg': copy });
      await scene.scan();
      expect((await scene.library.clean()).files).toEqual([]);
      await scene.library.setFolderRule(rule, scene.at('2025'), false);
      await scene.scan();
      expect(scene.selected()).toEqual({ '2025/x.jpg': 'keep/x.jpg' });
    },
  );

  it('when it was protected while its drive was away', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    renameSync(scene.root, join(scene.scratch, 'away'));
    await scene.library.setFolderRule('protected', scene.at('copy'), true);
    renameSync(join(scene.scratch, 'away'), scene.root);
    expect((await scene.library.clean()).files).toEqual([]);
  });

  it('when it is moved and a link is left in its place', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    await scene.library.setFolderRule('protected', scene.at('copy'), true);
    renameSync(scene.at('copy'), scene.at('moved'));
    symlinkSync(scene.at('moved'), scene.at('copy'));
    await scene.scan();
    await scene.library.clean();
    expect(filesInPlace(scene.root)).toContain('moved/x.jpg');
  });

  it('when it is protected while a clean-up is under way', async () => {
    const scene = await LibraryScene.scanned({ 'x.jpg': original, 'copy/1.jpg': copy, 'copy/2.jpg': copy });
    const { folders } = scene.library.catalogue;
    interceptInTest(({ call }) => call === 'rename' && folders.setRule('protected', scene.at('copy'), true));
    expect((await scene.library.clean()).files.map(({ outcome }) => outcome)).toEqual(['held', 'refused']);
  });
});

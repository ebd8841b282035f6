// Act on what is on disk now, and report what happened.
import { chmodSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { diskError } from '../support/disk-faults.ts';
import { interceptInTest } from '../support/holding-scene.ts';
import { drawPair, LibraryScene, shareWorkers } from '../support/library-scene.ts';
import { filesInPlace, snapshot } from '../support/scratch.ts';

shareWorkers();
const [[original, copy], [other]] = await Promise.all([drawPair(2), drawPair(3)]);
const PAIR = { 'keep.jpg': original, 'copy.jpg': copy };

describe('a known path that holds another picture', () => {
  it('is noticed before a move and at the next scan, when files are renumbered', async () => {
    const scene = await LibraryScene.scanned({ '1.jpg': original, '2.jpg': copy, '3.jpg': other });
    for (const [from, to] of ['20', '32', '03']) renameSync(scene.at(`${from}.jpg`), scene.at(`${to}.jpg`));
    expect(scene.outcomes(await scene.library.clean())).toEqual({ '2.jpg': 'refused' });
    expect(await scene.scan()).toMatchObject({ photos: 3, decoded: 0 });
    expect(scene.selected()).toEqual({ '3.jpg': '1.jpg' });
  });

  it('is noticed when the size and date are as before', async () => {
    const padded = (bytes: Buffer) => Buffer.concat([bytes], original.length + other.length);
    const scene = await LibraryScene.of({ 'a.jpg': padded(original), 'b.jpg': padded(original) });
    utimesSync(scene.at('b.jpg'), 2e9, 2e9);
    expect(await scene.scan('')).toMatchObject({ groups: 1 });
    writeFileSync(scene.at('b.jpg'), padded(other));
    utimesSync(scene.at('b.jpg'), 2e9, 2e9);
    expect(await scene.scan()).toMatchObject({ groups: 0, decoded: 1 });
  });

  it('is not compared in place of the picture that was there', async () => {
    const scene = await LibraryScene.scanned({ 'a/x.jpg': original, 'b/other.jpg': other });
    writeFileSync(scene.at('a/x.jpg'), other);
    writeFileSync(scene.at('b/x.jpg'), copy);
    await scene.library.scan({ changed: [scene.at('b/x.jpg')] });
    writeFileSync(scene.at('a/x.jpg'), original);
    await scene.scan();
    expect(scene.selected()).toEqual({ 'b/x.jpg': 'a/x.jpg' });
  });
});

describe('a clean-up', () => {
  it('goes on past a file that cannot be moved, and keeps the selections', async () => {
    const scene = await LibraryScene.scanned({
      'keep.jpg': original,
      '1.jpg': copy,
      '2.jpg': copy,
      '3.jpg': copy,
      '4.jpg': copy,
    });
    scene.library.select([scene.photo('4.jpg').id], false);
    interceptInTest(({ call, path }) => {
      if (call === 'rename' && path === scene.at('2.jpg')) throw diskError('EACCES');
    });
    expect(scene.outcomes(await scene.library.clean())).toEqual({
      '1.jpg': 'held',
      '2.jpg': 'failed',
      '3.jpg': 'held',
    });
    expect(scene.selected()).toEqual({ '2.jpg': 'keep.jpg' });
  });

  it.runIf(process.platform === 'linux')(
    'deletes nothing without a separate confirmation where there is no trash',
    async () => {
      const scene = await LibraryScene.scanned(PAIR);
      writeFileSync(join(scene.scratch, 'data'), 'a file, where the trash would be made');
      const batch = (await scene.library.clean()).batch ?? '';
      expect(await scene.library.empty(batch)).toMatchObject({
        needsConfirmation: true,
        files: [{ outcome: 'refused' }],
      });
      expect((await scene.library.status()).held).toMatchObject([{ files: 1 }]);
      expect(scene.outcomes(await scene.library.empty(batch, true))).toEqual({ 'copy.jpg': 'deleted' });
      expect(Object.keys(snapshot(scene.root))).toEqual(['keep.jpg']);
    },
  );
});

describe('an undo', () => {
  it('overwrites nothing, and says where the file is', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    await scene.library.clean();
    writeFileSync(scene.at('copy.jpg'), other);
    const [{ outcome, reason }] = (await scene.library.undo()).files;
    expect(outcome).toBe('refused');
    expect(readFileSync(/still at (.*);/.exec(reason)?.[1] ?? '').equals(copy)).toBe(true);
    expect(readFileSync(scene.at('copy.jpg')).equals(other)).toBe(true);
  });

  it('brings back bytes, name, dates and permissions, and decodes nothing', async () => {
    const scene = await LibraryScene.of(PAIR);
    chmodSync(scene.at('copy.jpg'), 0o440);
    utimesSync(scene.at('copy.jpg'), 1e9, 1e9);
    const [before, { birthtimeMs }] = [snapshot(scene.root), statSync(scene.at('copy.jpg'))];
    await scene.scan('');
    await scene.library.clean();
    expect(await scene.scan()).toMatchObject({ photos: 1, skipped: [] });
    await scene.library.restore();
    expect(await scene.scan()).toMatchObject({ photos: 2, decoded: 0, groups: 1 });
    expect([snapshot(scene.root), statSync(scene.at('copy.jpg')).birthtimeMs]).toEqual([before, birthtimeMs]);
  });

  it("works after the library's whole folder is lost, once the photos are scanned again", async () => {
    const scene = await LibraryScene.scanned({ 'a/keep.jpg': original, 'a/copy.jpg': copy }, 'a');
    await scene.library.clean();
    await scene.restart(() => rmSync(scene.directory, { recursive: true }));
    await scene.scan('');
    expect(scene.outcomes(await scene.library.undo())).toEqual({ 'a/copy.jpg': 'restored' });
  });

  it('works after the folder was taken out of the library', async () => {
    const scene = await LibraryScene.scanned(PAIR);
    await scene.library.clean();
    await scene.library.removeFolder(scene.root);
    await scene.library.undo();
    expect(filesInPlace(scene.root)).toEqual(['copy.jpg', 'keep.jpg']);
  });
});

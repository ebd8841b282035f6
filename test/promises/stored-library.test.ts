import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { dismissedFiles } from '../../core/engine/review/decisions.ts';
import { openLibrary, outline } from '../support/library.ts';
import { unpackReleasedLibrary } from '../support/released-library.ts';
import { hashAt, scratchFolder } from '../support/scratch.ts';

async function openReleased() {
  const released = await unpackReleasedLibrary(scratchFolder());
  return { ...released, library: await openLibrary(released.directory) };
}

function expectDecisions({ library, photos }) {
  const groups = outline(library, photos);
  const groupIn = (folder: string) => groups.filter(([keeper]) => dirname(keeper) === folder);
  expect(groupIn('keeper')).toEqual([['keeper/photo copy.jpg', '-keeper/photo.jpg']]);
  expect(groupIn('dismissed')).toEqual([]);
  expect(groupIn('unselected')).toEqual([['unselected/photo.jpg', 'unselected/photo copy.jpg']]);
  expect(groupIn('protected')).toEqual([['protected/photo.jpg', 'protected/photo copy.jpg']]);
  expect(groupIn('suggested-plain')).toEqual([['suggested-plain/photo.jpg', '-suggested-plain/photo copy.jpg']]);
  expect(dismissedFiles(library.catalogue).map(({ path }) => relative(photos, path))).toEqual([
    'dismissed/photo copy.jpg',
  ]);
}

describe.skipIf(process.platform === 'win32')('a library that release 0.1.0 made', () => {
  test('opens with its photos, decisions and held batch, and can be searched', async () => {
    const { library, photos, batch } = await openReleased();
    expect(await library.status()).toMatchObject({
      photos: 18,
      model: 'sscd-small',
      folders: [{ path: photos, online: true, photos: 18 }],
      protected: [join(photos, 'protected')],
      codes: { treePq: 18, lattice: 18 },
      skipped: [{ path: join(photos, 'empty.jpg') }],
      held: [{ id: batch, files: 2 }],
    });
    expectDecisions({ library, photos });
    for (const index of ['exact', 'tree-pq', 'lattice']) {
      const { matches } = await library.search({ path: join(photos, 'edit/photo copy.jpg') }, { index, top: 2 });
      expect(matches.map(({ photo }) => relative(photos, photo.path))).toEqual([
        'edit/photo copy.jpg',
        'edit/photo.jpg',
      ]);
    }
  });

  test('keeps its decisions through a scan, and when every group is worked out again', async () => {
    const { library, photos } = await openReleased();
    library.catalogue.groups.markAllStale();
    expect(await library.scan()).toMatchObject({ photos: 18, offline: [] });
    expectDecisions({ library, photos });
    const planned = (await library.planClean()).files.map(({ path }) => basename(dirname(path)));
    expect(planned).toEqual(expect.arrayContaining(['keeper', 'suggested-identical', 'suggested-plain']));
    expect(planned.filter((folder) => ['dismissed', 'unselected', 'protected', 'edit'].includes(folder))).toEqual([]);
  });

  test('is offered the model that sees subjects, and keeps its decisions and held batch through the change', async () => {
    const { library, photos } = await openReleased();
    await library.scan();
    const { model, offer, coverage } = await library.status();
    expect({ model, offer, coverage }).toMatchObject({
      model: 'sscd-small',
      offer: { model: 'dinov2-small' },
      coverage: null,
    });

    expect(await library.scan({ model: offer.model })).toMatchObject({ photos: 18, decoded: 18 });
    expectDecisions({ library, photos });
    await library.undo();
    await library.scan();
    expect(await library.status()).toMatchObject({ offer: null, codes: { treePq: 20, lattice: 20 } });
  });

  test('moves nothing on its old advice', async () => {
    const { library, photos } = await openReleased();
    const held = (await library.clean()).files.map(({ path, outcome }) => `${outcome} ${basename(dirname(path))}`);
    expect(held).toEqual(expect.arrayContaining(['held suggested-identical', 'held suggested-plain']));
    expect(held.join()).not.toContain('comment');
    expect(existsSync(join(photos, 'suggested-comment/photo copy.jpg'))).toBe(true);
  });

  test('lets go of no held file that the new rules would keep, and gives it back', async () => {
    const { library, photos, batch } = await openReleased();
    vi.stubEnv('XDG_DATA_HOME', scratchFolder());
    onTestFinished(() => void vi.unstubAllEnvs());
    writeFileSync(join(photos, 'held-plain/photo copy.txt'), 'Notes that were left behind');
    const reasons = async () =>
      Object.fromEntries(
        (await library.empty(batch)).files.map((file) => [
          basename(dirname(file.path)),
          `${file.outcome}: ${file.reason}`,
        ]),
      );
    expect(await reasons()).toEqual({
      'held-comment': expect.stringMatching(/^refused: Only this file has the comment/),
      'held-plain': expect.stringMatching(/^refused: .*photo copy\.txt/),
    });
    rmSync(join(photos, 'held-plain/photo copy.txt'));
    expect((await reasons())['held-plain']).toMatch(/^trashed/);
    expect((await library.undo()).files).toMatchObject([
      { path: join(photos, 'held-comment/photo copy.jpg'), outcome: 'restored' },
    ]);
  });

  test('gives its held files back, byte for byte', async () => {
    const { library, photos, batch } = await openReleased();
    const held = (await library.holding.files(batch)).map(({ path, heldAt }) => [path, hashAt(heldAt)]).sort();
    expect(held.map(([path]) => relative(photos, path))).toEqual([
      'held-comment/photo copy.jpg',
      'held-plain/photo copy.jpg',
    ]);
    expect((await library.undo()).files.map(({ outcome }) => outcome)).toEqual(['restored', 'restored']);
    expect(held.map(([path]) => [path, hashAt(path)])).toEqual(held);
    expect(await library.status()).toMatchObject({ photos: 20, held: [] });
    expect(existsSync(join(photos, '.lookalike-holding'))).toBe(false);
  });
});

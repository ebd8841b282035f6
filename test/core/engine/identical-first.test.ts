import { existsSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import type { ScanResult } from '../../../core/engine/scan/scan.ts';
import { TwinReaders } from '../../../core/library/twins/readers.ts';
import { openLibrary, outline, picture } from '../../support/library.ts';
import { LibraryScene, shareWorkers } from '../../support/library-scene.ts';

shareWorkers();
const spies: { mockRestore(): void }[] = [];
afterEach(() => {
  for (const spy of spies.splice(0)) spy.mockRestore();
});

/** Scans, and runs `meanwhile` before the first photo is described. */
function scanWith(scene: LibraryScene, meanwhile: (stop: AbortController) => unknown): Promise<ScanResult> {
  const stop = new AbortController();
  onTestFinished(() => stop.abort());
  let pause: Promise<unknown> | undefined;
  return scene.library.scan(
    { folders: [scene.root], quick: true },
    {
      signal: stop.signal,
      onProgress: (stage) => {
        if (stage === 'describing') pause ??= Promise.resolve(stop).then(meanwhile);
      },
      whilePaused: async () => void (await pause),
    },
  );
}

function namesDigested(): () => string[] {
  const spy = vi.spyOn(TwinReaders.prototype, 'digest');
  spies.push(spy);
  return () => spy.mock.calls.flatMap(([paths]) => paths.map((path) => basename(path))).sort();
}

const [one, two, three] = await Promise.all([1, 2, 3].map(picture));

test('identical files are in groups, with the final advice, before any photo is described', async () => {
  const scene = await LibraryScene.of({
    'Pictures/a.jpg': one,
    'Backup/a.jpg': one,
    'Pictures/b.jpg': two,
    'Pictures/b.xmp': '<rating>1</rating>',
    'Backup/c.jpg': two,
    'Backup/c.xmp': '<rating>5</rating>',
    'Pictures/d.jpg': three,
    'Pictures/empty.jpg': Buffer.alloc(500),
    'Backup/empty.jpg': Buffer.alloc(500),
  });
  const advice = [
    ['Pictures/a.jpg', '-Backup/a.jpg'],
    ['Pictures/b.jpg', 'Backup/c.jpg'],
  ];
  let early: unknown;
  const scanned = await scanWith(scene, async () => {
    early = outline(await openLibrary(scene.directory), scene.root);
  });
  expect(early).toEqual(advice);
  expect(outline(scene.library, scene.root)).toEqual(advice);
  expect(scanned).toMatchObject({ photos: 5, decoded: 5 });
  expect(scene.library.allGroups()[0].members[0].photo.facts).toMatchObject({ width: 640, height: 480 });
});

test('an early group can be seen, decided on and cleaned, and the scan leaves that as it is', async () => {
  const scene = await LibraryScene.of({
    'Pictures/a.jpg': one,
    'Backup/a.jpg': one,
    'Pictures/b.jpg': two,
    'Backup/b.jpg': two,
  });
  const scanned = await scanWith(scene, async () => {
    expect((await scene.library.image(scene.photo('Backup/a.jpg').id, 'thumbnail'))?.mime).toBe('image/jpeg');
    scene.library.select([scene.photo('Backup/a.jpg').id], false);
    expect(scene.outcomes(await scene.library.clean())).toEqual({ 'Backup/b.jpg': 'held' });
  });
  expect(scanned).toMatchObject({ photos: 3, decoded: 3, skipped: [] });
  expect(outline(scene.library, scene.root)).toEqual([['Pictures/a.jpg', 'Backup/a.jpg']]);
  expect(existsSync(scene.at('Backup/b.jpg'))).toBe(false);
});

test('a folder is not said to be wholly kept elsewhere while some of its photos are yet to be read', async () => {
  const twins = { 'Pictures/a.jpg': one, 'Backup/a.jpg': one, 'Pictures/b.jpg': two, 'Backup/b.jpg': two };
  const scene = await LibraryScene.of({ ...twins, 'Backup/only.jpg': three });
  let early: unknown;
  await scanWith(scene, () => {
    early = scene.library.duplicateFolders();
  });
  expect(early).toMatchObject([{ path: scene.at('Backup'), files: 3, redundant: 2, onlyHere: 1 }]);
  expect(scene.library.duplicateFolders()).toEqual(early);
});

test('an early group does not count on a file that has changed and is yet to be read', async () => {
  const scene = await LibraryScene.scanned({ 'Pictures/a.jpg': one, 'Backup/b.jpg': two });
  writeFileSync(scene.at('Pictures/a.jpg'), three);
  writeFileSync(scene.at('Backup/a.jpg'), one);
  let early: unknown;
  await scanWith(scene, () => {
    early = scene.selected();
  });
  expect(early).toEqual({});
  expect(scene.library.allGroups()).toEqual([]);
});

test('a scan that is stopped after the early groups goes on without hashing them again', async () => {
  const scene = await LibraryScene.of({ 'Pictures/a.jpg': one, 'Backup/a.jpg': one });
  await expect(scanWith(scene, (stop) => stop.abort())).rejects.toThrow(/abort/);
  await scene.restart();
  const digested = namesDigested();
  expect(await scene.scan()).toMatchObject({ photos: 2, decoded: 2, groups: 1 });
  expect(digested()).toEqual([]);
  expect((await scene.library.status()).codes.lattice).toBe(2);
});

test('twins that look like photos and cannot be decoded end as media', async () => {
  const broken = Buffer.concat([one.subarray(0, 3), Buffer.alloc(900)]);
  const scene = await LibraryScene.of({ 'Pictures/a.jpg': broken, 'Backup/a.jpg': broken });
  const { photos, skipped } = await scene.scan('');
  expect([photos, skipped.length]).toEqual([0, 2]);
  expect(scene.library.allGroups()).toEqual([]);
  expect(scene.library.allGroups('duplicates', { media: true })).toHaveLength(1);
});

test('a photo that merely has the size of another, new or known, is not read an extra time', async () => {
  const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes], Math.max(one.length, two.length, three.length));
  const digested = namesDigested();
  const scene = await LibraryScene.scanned({ 'a.jpg': padded(one), 'b.jpg': padded(two) });
  writeFileSync(scene.at('c.jpg'), padded(three));
  writeFileSync(scene.at('d.jpg'), padded(one));
  expect(await scene.scan()).toMatchObject({ photos: 4, decoded: 1, groups: 1 });
  expect(digested()).toEqual(['d.jpg']);
});

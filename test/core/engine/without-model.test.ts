import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { DEFAULT_MODEL, obtainModel } from '../../../core/describe/models.ts';
import { runCli } from '../../support/cli.ts';
import { halved, openLibrary, outline, photoFolder, picture, scannedLibrary } from '../../support/library.ts';
import { scratchFolder } from '../../support/scratch.ts';

const TREE = () => ({ 'a.jpg': picture(1), 'a copy.jpg': picture(1), 'half.jpg': halved(1), 'b.jpg': picture(2) });
const emptyTheCache = () => vi.stubEnv('LOOKALIKE_MODELS', scratchFolder());
afterEach(() => vi.unstubAllEnvs());

async function hubWith(bytes) {
  const server = createServer((_, response) => response.end(bytes)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

test('without weights identical files are found and cleaned, and a scan with them finds the rest', async () => {
  const { photos, directory } = await photoFolder(TREE());
  const library = await openLibrary(directory);
  emptyTheCache();
  expect(await library.scan({ folders: [photos] })).toMatchObject({
    photos: 4,
    groups: 1,
    withoutModel: expect.stringMatching(/models add/),
  });
  expect(outline(library, photos)).toEqual([['a.jpg', '-a copy.jpg']]);
  expect(await library.status()).toMatchObject({ awaitingModel: 4, codes: { treePq: 0, lattice: 0 } });
  expect(await library.scan()).toMatchObject({ decoded: 0, withoutModel: expect.any(String) });

  expect((await library.clean()).files).toMatchObject([{ path: join(photos, 'a copy.jpg'), outcome: 'held' }]);
  await library.undo();
  library.select([library.catalogue.files.at(join(photos, 'a copy.jpg')).id], false);

  vi.unstubAllEnvs();
  expect(await library.scan()).toMatchObject({ decoded: 4, withoutModel: null });
  expect(outline(library, photos)).toEqual([['a.jpg', '-half.jpg', 'a copy.jpg']]);
  expect(await library.status()).toMatchObject({ awaitingModel: 0, codes: { treePq: 4, lattice: 4 } });
});

test('a library whose weights are lost keeps its groups, and only its new photos wait', async () => {
  const { photos, directory } = await scannedLibrary({
    'a.jpg': picture(1),
    'half.jpg': halved(1),
    'b.jpg': picture(2),
  });
  writeFileSync(join(photos, 'half of b.jpg'), await halved(2));
  const library = await openLibrary(directory);
  emptyTheCache();
  expect(await library.scan()).toMatchObject({ photos: 4, groups: 1, withoutModel: expect.any(String) });
  await expect(library.scan({ model: 'sscd' })).rejects.toThrow(/could not be obtained/);
  expect(await library.status()).toMatchObject({ model: DEFAULT_MODEL, awaitingModel: 1, codes: { lattice: 3 } });

  vi.unstubAllEnvs();
  expect(await library.scan()).toMatchObject({ decoded: 1, groups: 2 });
});

test('the command line succeeds, and says how to get the rest', async () => {
  const { photos, directory } = await photoFolder(TREE());
  const run = (...args) => runCli([...args, '--library', directory], { env: { LOOKALIKE_MODELS: scratchFolder() } });
  const { status, stdout, stderr } = await run('scan', photos, '--json');
  expect([status, JSON.parse(stdout).groups]).toEqual([0, 1]);
  expect(stderr).toMatch(/lookalike models add FILE/);
  expect((await run('status')).stdout).toMatch(/Among 4 photos only identical files/);
});

test("a download shows in the scan's progress", async () => {
  const weights = readFileSync((await obtainModel('sscd-small')).file);
  const { photos, directory } = await photoFolder({ 'a.jpg': picture(1) });
  emptyTheCache();
  vi.stubEnv('LOOKALIKE_HUB', await hubWith(weights));
  const downloaded = [];
  const onProgress = (stage, ...counts) => stage === 'downloading' && downloaded.push(counts);
  await (await openLibrary(directory)).scan({ folders: [photos], model: 'sscd-small' }, { onProgress });
  expect(downloaded.length).toBeGreaterThan(1);
  expect(downloaded.at(-1)).toEqual([weights.length, weights.length]);
});

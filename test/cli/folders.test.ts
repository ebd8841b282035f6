import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, runJson } from '../support/cli.ts';
import { filesInPlace, scratchFolder, writeTree } from '../support/scratch.ts';

test('duplicate folders are listed, and videos are listed and cleaned only with --media', async () => {
  const scratch = scratchFolder();
  const library = join(scratch, 'library');
  const root = writeTree(join(scratch, 'photos'), {
    ...{ 'Pictures/a.mp4': 'one', 'Pictures/b.mp4': 'two', 'Pictures/plan.pdf': '%PDF' },
    ...{ 'Backup/trip/a.mp4': 'one', 'Backup/trip/b.mp4': 'two', 'Backup/own.avi': 'three' },
  });
  const json = async (...args: string[]) => (await runJson(library, ...args)).json;
  expect(await json('scan', root)).toMatchObject({ photos: 0, groups: 0, skipped: [] });

  expect(await json('duplicates', '--folders')).toEqual({
    folders: [{ path: join(root, 'Backup'), files: 3, redundant: 2, gain: 6, keptIn: [join(root, 'Pictures')] }],
  });
  const plain = await runJson(library, 'duplicates');
  expect([plain.json, plain.stderr]).toEqual([{ groups: [] }, expect.stringContaining('Add --media')]);
  expect((await json('duplicates', '--media')).groups).toHaveLength(2);
  const { stdout } = await runCli(['status', '--library', library]);
  expect(stdout).toMatch(/5 videos, with 2 groups.*re-encoded.*Not looked at: 1 document/s);

  expect(await json('clean', '--apply')).toEqual({ batch: null, files: [] });
  expect((await json('clean', '--media', '--apply')).emptied).toEqual([join(root, 'Backup', 'trip')]);
  expect(filesInPlace(join(root, 'Backup'))).toEqual(['own.avi']);
});

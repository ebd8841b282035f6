import childProcess from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { mayBeShare, realPathSync } from '../../../core/base/drives.ts';
import { realPath } from '../../../core/library/disk.ts';
import { Database } from '../../../core/store/database.ts';
import { diskError } from '../../support/disk-faults.ts';
import { scratchFolder, writeTree } from '../../support/scratch.ts';
import { standIn } from '../../support/stand-in.ts';

const refuse = (code: string) => () => {
  throw diskError(code);
};

describe('a share', () => {
  it('is told on Linux by its type, whatever its sign', () => {
    const verdicts = [0x6969, 0xfe534d42, 0xff534d42 | 0, 0x65735546, 0xef53, 0x9123683e].map((type) => {
      standIn(fs, 'statfsSync', () => ({ type }));
      return mayBeShare('/photos', 'linux');
    });
    expect(verdicts).toEqual([true, true, true, true, false, false]);
  });

  it('is told on Windows by where its letter leads, and a drive that will not say may be one', () => {
    const leads = { 'Z:\\a': '\\\\nas\\photos\\a', 'C:\\a': 'C:\\a' };
    standIn(fs.realpathSync, 'native', (path) => leads[path] ?? refuse('UNKNOWN')());
    expect(['Z:\\a', 'C:\\a', 'R:\\a'].map((path) => mayBeShare(path, 'win32'))).toEqual([true, false, true]);
  });

  it('is told on macOS by the nearest mount', () => {
    const table = [
      '/dev/disk3s1s1 on / (apfs, sealed, local, read-only, journaled)',
      '//me@nas/local on /Volumes/My (old) photos (smbfs, nodev, nosuid, mounted by me)',
      '/dev/disk5s1 on /Volumes/My (old) photos 2 (exfat, local, noowners)',
    ];
    standIn(childProcess, 'execFileSync', () => `${table.join('\n')}\n`);
    standIn(fs.realpathSync, 'native', String);
    const folders = ['/Users/me', '/Volumes/My (old) photos', '/Volumes/My (old) photos 2/a'];
    expect(folders.map((folder) => mayBeShare(folder, 'darwin'))).toEqual([false, true, false]);
  });

  it.runIf(process.platform === 'linux')('takes a catalogue out of WAL, with all that its log held', () => {
    const [home, share] = [scratchFolder(), scratchFolder()];
    const open = (folder) => new Database(join(folder, 'c.sqlite'), ['CREATE TABLE t (x)']);
    standIn(fs, 'statfsSync', (path) => ({ type: path === share ? 0x6969 : 0xef53 }));
    const local = open(home);
    local.run('INSERT INTO t VALUES (7)');
    expect(local.value('PRAGMA journal_mode')).toBe('wal');
    fs.cpSync(home, share, { recursive: true });
    local.close();

    const [first, second] = [open(share), open(share)];
    second.run('INSERT INTO t VALUES (8)');
    expect([first.value('PRAGMA journal_mode'), first.value('PRAGMA synchronous')]).toEqual(['delete', 2]);
    expect(first.column('SELECT x FROM t')).toEqual([7, 8]);
    expect(fs.readdirSync(share)).toEqual(['c.sqlite']);
    for (const db of [first, second]) db.close();
  });
});

it.each(['EISDIR', 'UNKNOWN'])('a path is resolved on a drive whose realpath answers %s', async (code) => {
  const root = writeTree(scratchFolder(), { 'Trip/a.jpg': 'a' });
  fs.symlinkSync(join(root, 'Trip'), join(root, 'link'), 'junction');
  standIn(fs.realpathSync, 'native', refuse(code));
  standIn(fs.promises, 'realpath', async () => refuse(code)());
  expect(await realPath(join(root, 'link/a.jpg'))).toBe(join(root, 'Trip/a.jpg'));
  expect(realPathSync(join(root, 'link'))).toBe(join(root, 'Trip'));
  await expect(realPath(join(root, 'gone'))).rejects.toMatchObject({ code: 'ENOENT' });
  // Such a drive ignores case, so it finds the file however it is spelt.
  const { readdir } = fs.promises;
  standIn(fs, 'realpathSync', String);
  standIn(fs.promises, 'readdir', (path, options) => readdir(path.replace('TRIP', 'Trip'), options));
  expect(await realPath(join(root, 'TRIP/A.JPG'))).toBe(join(root, 'Trip/a.jpg'));
});

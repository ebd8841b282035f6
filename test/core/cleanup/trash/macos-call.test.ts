import childProcess from 'node:child_process';
import { existsSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, vi } from 'vitest';
import { systemTrash } from '../../../../core/cleanup/trash/trash.ts';
import { diskError, interceptChanges } from '../../../support/disk-faults.ts';
import { scratchFolder, writeTree } from '../../../support/scratch.ts';
import { standIn } from '../../../support/stand-in.ts';

const NAME = `a "b" '); $(c).jpg`;

/** A Mac whose Trash answers our own move with `code`. */
function mac({ code = 'EPERM', flags = 'apfs, local', moves = true, crashes = false }) {
  const home = writeTree(scratchFolder(), { [`held/${NAME}`]: 'photo', '.Trash/.DS_Store': '' });
  const [file, place] = [join(home, 'held', NAME), join(home, '.Trash', NAME)];
  vi.stubEnv('HOME', home);
  onTestFinished(() => void vi.unstubAllEnvs());
  onTestFinished(
    interceptChanges(({ path, second }) => {
      if (`${path}${second}`.includes('.Trash')) throw diskError(code);
    }),
  );
  const calls: string[][] = [];
  const osascript = async (_program: string, args: string[]) => {
    calls.push(args);
    if (moves) renameSync(String(args.at(-1)), place);
    if (crashes) throw new Error('SIGSEGV');
  };
  standIn(
    childProcess,
    'execFile',
    Object.assign(() => {}, { [promisify.custom]: osascript }),
  );
  standIn(childProcess, 'execFileSync', () => `disk on / (${flags})\n`);
  return { home, file, calls, put: () => systemTrash('darwin')(file, file) };
}

it("takes the system's way when privacy rules refuse ours, and keeps the name out of the script", async () => {
  const { home, file, calls, put } = mac({});
  expect(await put()).toEqual({ at: join(home, '.Trash') });
  expect(calls.flat().filter((argument) => argument.includes(NAME))).toEqual([file]);
});

it.each([
  ['on a share', { flags: 'smbfs' }, 0],
  ['after a fault of the disk', { code: 'EIO' }, 0],
  ['when the system refuses too', { moves: false }, 1],
])('leaves the file held %s', async (_case, options, asked) => {
  const { file, calls, put } = mac(options);
  expect(await put()).toEqual({ unavailable: expect.stringContaining('the trash cannot take it') });
  expect([existsSync(file), calls.length]).toEqual([true, asked]);
});

it('believes the disk when the script fails after the move', async () => {
  const { home, put } = mac({ crashes: true });
  expect(await put()).toEqual({ at: join(home, '.Trash') });
});

// The system's trash, reached by moving the file. The shell's own calls, and the packages that wrap them, delete for
// good without a word on a drive that has no trash; macos-call.ts is the one exception.
import { access, constants, rm, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { errorCode } from '../../base/errors.ts';
import { diskPath } from '../../base/paths.ts';
import { faultOf, statIfThere, statOf } from '../../library/disk.ts';
import { moveToFreeName } from '../move.ts';
import type { Bin } from './bin.ts';
import { freedesktopBin } from './freedesktop.ts';
import { macosBin } from './macos.ts';
import { trashThroughMacos } from './macos-call.ts';
import { windowsBin } from './windows.ts';

/** Moves a held file to the trash, which remembers it as `original`; or leaves it and says why, in a clause. */
export type Trash = (file: string, original: string) => Promise<{ at: string } | { unavailable: string }>;

const ATTEMPTS = 20;

async function putIn(bin: Bin, file: string, original: string): Promise<string> {
  const bytes = Number((await statOf(file)).size);
  for (let attempt = 0; ; attempt++) {
    const { file: to, note } = bin.slot(original, bytes, attempt);
    try {
      if (note) await writeFile(diskPath(note.path), note.content, { flag: 'wx', mode: 0o600 });
    } catch (error) {
      if (errorCode(error) === 'EEXIST' && attempt < ATTEMPTS) continue;
      if (note && errorCode(error) !== 'EEXIST') await rm(diskPath(note.path), { force: true });
      throw error;
    }
    try {
      await moveToFreeName(file, to);
      return to;
    } catch (error) {
      const isTaken = errorCode(error) === 'EEXIST';
      if (note && (isTaken || !(await statIfThere(to)))) await rm(diskPath(note.path), { force: true });
      if (!isTaken || attempt === ATTEMPTS) throw error;
    }
  }
}

function binFor(folder: string, platform: NodeJS.Platform): Promise<Bin | null> {
  return (platform === 'win32' ? windowsBin : platform === 'darwin' ? macosBin : freedesktopBin)(folder);
}

/** macOS's privacy rules answer EPERM, and a drive's `.Trashes` that only the system may add to EACCES. */
function isRefusedByMacos(error: unknown, platform: NodeJS.Platform): boolean {
  return platform === 'darwin' && ['EPERM', 'EACCES'].includes(errorCode(error) ?? '');
}

/** Why a file in this folder could not go to the trash, in a clause; null if nothing is seen to prevent it. */
export async function trashObstacle(folder: string, platform = process.platform): Promise<string | null> {
  try {
    const bin = await binFor(folder, platform);
    if (!bin) return 'its drive has no trash';
    await access(diskPath(dirname(bin.slot(join(folder, 'photo'), 0, 0).file)), constants.W_OK);
    return null;
  } catch (error) {
    return isRefusedByMacos(error, platform) ? null : `the trash cannot take it (${faultOf(error)})`;
  }
}

export function systemTrash(platform: NodeJS.Platform = process.platform): Trash {
  return async (file, original) => {
    try {
      const bin = await binFor(dirname(file), platform);
      return bin ? { at: await putIn(bin, file, original) } : { unavailable: 'its drive has no trash' };
    } catch (error) {
      const at = isRefusedByMacos(error, platform) && (await trashThroughMacos(file).catch(() => null));
      return at ? { at } : { unavailable: `the trash cannot take it (${faultOf(error)})` };
    }
  };
}

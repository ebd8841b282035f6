// Lets one process at a time move a library's files. That keeps reports orderly; no photo's safety rests on it, since
// no move overwrites and every move is checked afterwards.
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../base/errors.ts';
import { lock } from '../base/lock.ts';

/** Returns the function that releases it, or null when another process still has it after `waitMs`. */
export async function acquireLock(folder: string, waitMs: number): Promise<(() => void) | null> {
  try {
    await mkdir(folder, { recursive: true });
    return await lock(join(folder, 'lock.sqlite'), { signal: AbortSignal.timeout(waitMs) });
  } catch (error) {
    // A library on a full or read-only disk must not stand in the way of an undo.
    return errorCode(error) === 'ABORT_ERR' ? null : () => {};
  }
}

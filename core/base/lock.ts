import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { errorCode } from '../base/errors.ts';

const RETRY_MILLISECONDS = 100;

/**
 * Runs `work` while no other holder of `file`, in any process, does. SQLite's own file lock serves, because the
 * system releases it when its process is killed.
 */
export async function withLock<Result>(
  file: string,
  waiting: { onWait?: () => void; signal?: AbortSignal },
  work: () => Promise<Result>,
): Promise<Result> {
  const lock = new Sqlite(file, { timeout: 0 });
  try {
    for (let tries = 0; !tryToLock(lock); tries++) {
      if (tries === 0) waiting.onWait?.();
      await setTimeout(RETRY_MILLISECONDS, undefined, { signal: waiting.signal });
    }
    return await work();
  } finally {
    lock.close();
  }
}

function tryToLock(lock: Sqlite.Database): boolean {
  try {
    lock.exec('BEGIN IMMEDIATE');
    return true;
  } catch (error) {
    if (errorCode(error) === 'SQLITE_BUSY') return false;
    throw error;
  }
}

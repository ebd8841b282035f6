import type Sqlite from 'better-sqlite3';
import { requireNative } from './native.ts';

let Connection: typeof Sqlite | undefined;

/** `timeout` is how many milliseconds to wait for another's lock. */
export function openSqlite(file: string, timeout: number): Sqlite.Database {
  Connection ??= requireNative<typeof Sqlite>('better-sqlite3', (Loaded) => new Loaded(':memory:').close());
  return new Connection(file, { timeout });
}

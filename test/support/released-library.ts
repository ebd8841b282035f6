// A library that release 0.1.0 made, with decisions and a held batch. test/promises/record.ts tells what is in it.
import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { unzipSync } from 'fflate';
import { packagePath } from '../../core/base/package.ts';
import { sightingOf } from '../../core/library/online.ts';

export const MADE_IN = '/tmp/lookalike-0.1.0';
export const MODIFIED = new Date('2020-01-01T00:00:00Z');
export const ARCHIVE = packagePath('test/promises/library-0.1.0.zip');

const PATHS = {
  folders: ['path'],
  folder_rules: ['path'],
  files: ['path', 'directory'],
  skipped: ['path', 'directory'],
  marks: ['path'],
};

/**
 * Unpacks it into `home`, a canonical folder, as if it had been made there: paths and inodes are put right, and nothing
 * else is touched. It is not migrated yet, and a scan finds no file changed. Paths are those of Linux and macOS.
 */
export async function unpackReleasedLibrary(home: string) {
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(ARCHIVE)))) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), bytes);
    utimesSync(join(home, name), MODIFIED, MODIFIED);
  }
  const [photos, directory] = [join(home, 'photos'), join(home, 'library')];

  const [name] = readdirSync(join(directory, 'holding'));
  const pointer = { ...JSON.parse(readFileSync(join(directory, 'holding', name), 'utf8')), base: photos };
  const place = createHash('sha256').update(photos).digest('hex').slice(0, 16);
  rmSync(join(directory, 'holding', name));
  writeFileSync(join(directory, 'holding', `${pointer.batch}.${place}.json`), JSON.stringify(pointer));

  const db = new Sqlite(join(directory, 'catalogue.sqlite'));
  const run = (sql: string, ...values: unknown[]) => db.prepare(sql).run(...values);
  const paths = (table: string) => db.prepare(`SELECT path FROM ${table}`).pluck().all() as Buffer[];
  for (const [table, columns] of Object.entries(PATHS)) {
    for (const column of columns)
      run(`UPDATE ${table} SET ${column} = CAST(replace(CAST(${column} AS TEXT), ?, ?) AS BLOB)`, MADE_IN, home);
  }
  for (const path of paths('files')) {
    const { dev, ino, ctimeNs } = statSync(path, { bigint: true });
    run(
      'UPDATE files SET device = ?, inode = ?, changed_ns = ? WHERE path = ?',
      `${dev}`,
      `${ino}`,
      `${ctimeNs}`,
      path,
    );
    run('UPDATE marks SET inode = ? WHERE path = ?', `${ino}`, path);
  }
  for (const path of paths('folder_rules')) {
    const { dev, ino, birthtimeNs } = statSync(path, { bigint: true });
    run('UPDATE folder_rules SET identity = ? WHERE path = ?', `${dev}:${ino}:${birthtimeNs}`, path);
  }
  run(
    'UPDATE folders SET identity = ?, device = ?',
    await sightingOf(photos),
    `${statSync(photos, { bigint: true }).dev}`,
  );
  // Our updates have set off the triggers. The release left no group out of date.
  run('DELETE FROM stale');
  db.close();
  return { photos, directory, batch: pointer.batch as string };
}

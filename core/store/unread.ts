import { dirname } from 'node:path';
import type { Counts, MediaKind, PassedKind } from '../base/media.ts';
import { pathToBytes } from '../base/paths.ts';
import type { Database } from './database.ts';
import type { FileState } from './files.ts';
import { below } from './path-range.ts';

export interface UnreadFile extends FileState {
  kind: MediaKind;
  /** The hash of a small part, once another file has its size. */
  sample: string | null;
}

type Row = Pick<UnreadFile, 'kind' | 'sample'> & { state: string };

function countsOf<Kind extends string>(rows: { kind: Kind; count: number }[]): Counts<Kind> {
  return Object.fromEntries(rows.map(({ kind, count }) => [kind, count])) as Counts<Kind>;
}

/** What was listed and never hashed: media that can have no twin, and the counts of files that are not looked at. */
export class Unread {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  put({ kind, sample, ...state }: UnreadFile): void {
    this.db.run(
      'INSERT OR REPLACE INTO unread (path, directory, kind, size, state, sample) VALUES (?, ?, ?, ?, ?, ?)',
      pathToBytes(state.path),
      pathToBytes(dirname(state.path)),
      kind,
      state.size,
      JSON.stringify(state),
      sample,
    );
  }

  at(path: string): UnreadFile | undefined {
    return this.where('path = ?', pathToBytes(path))[0];
  }

  inDirectory(directory: string): UnreadFile[] {
    return this.where('directory = ?', pathToBytes(directory));
  }

  ofSize(size: number): UnreadFile[] {
    return this.where('size = ? ORDER BY path', size);
  }

  /** The sizes that an unread file shares with another, or with media that were hashed. */
  sharedSizes(): number[] {
    return this.db.column(
      `SELECT size FROM unread GROUP BY size
       HAVING count(*) > 1 OR size IN (SELECT size FROM pictures WHERE sample NOTNULL)`,
    );
  }

  markFailed(path: string): void {
    this.db.run('UPDATE unread SET failed = 1 WHERE path = ? AND NOT failed', pathToBytes(path));
  }

  remove(path: string): void {
    this.db.run('DELETE FROM unread WHERE path = ?', pathToBytes(path));
  }

  setPassedOver(directory: string, counts: Counts<PassedKind>): void {
    const folder = pathToBytes(directory);
    // A rescan that finds nothing new writes nothing, so that no screen reloads.
    const kinds = JSON.stringify(Object.keys(counts));
    this.db.run(
      'DELETE FROM passed_over WHERE directory = ? AND kind NOT IN (SELECT value FROM json_each(?))',
      folder,
      kinds,
    );
    for (const [kind, count] of Object.entries(counts)) {
      this.db.run(
        'INSERT INTO passed_over VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET count = excluded.count WHERE count <> excluded.count',
        folder,
        kind,
        count,
      );
    }
  }

  /** Counts a photo for its folder until it is entered or skipped, or the folder is listed again. */
  addUnentered({ path, size }: FileState): void {
    this.db.run(
      'INSERT OR REPLACE INTO unentered VALUES (?, ?, ?)',
      pathToBytes(path),
      pathToBytes(dirname(path)),
      size,
    );
  }

  forgetUnentered(directory: string): void {
    this.db.run('DELETE FROM unentered WHERE directory = ?', pathToBytes(directory));
  }

  forget(directory: string): void {
    this.forgetUnentered(directory);
    this.db.run('DELETE FROM unread WHERE directory = ?', pathToBytes(directory));
    this.setPassedOver(directory, {});
  }

  removeBelow(folder: string): void {
    this.forget(folder);
    for (const table of ['unread', 'unentered', 'passed_over']) {
      this.db.run(`DELETE FROM ${table} WHERE directory > ? AND directory < ?`, ...below(folder));
    }
  }

  /** All the library's media, hashed or not, but for those that could not be read. */
  mediaCounts(): Counts<MediaKind> {
    return countsOf(
      this.db.all(
        `SELECT kind, count(*) AS count FROM (
           SELECT kind FROM unread WHERE NOT failed UNION ALL SELECT media FROM files WHERE media NOTNULL
         ) GROUP BY kind`,
      ),
    );
  }

  /** The files that were not looked at, in the whole library or at any depth of a folder. */
  passedOver(folder?: string): Counts<PassedKind> {
    const sql = `SELECT kind, sum(count) AS count FROM (
        SELECT directory, kind, count FROM passed_over UNION ALL SELECT directory, 'unreadable', 1 FROM unread WHERE failed
      )`;
    if (folder === undefined) return countsOf(this.db.all(`${sql} GROUP BY kind`));
    const within = 'directory = ? OR (directory > ? AND directory < ?)';
    return countsOf(this.db.all(`${sql} WHERE ${within} GROUP BY kind`, pathToBytes(folder), ...below(folder)));
  }

  private where(condition: string, value: number | Buffer): UnreadFile[] {
    return this.db
      .all<Row>(`SELECT kind, sample, state FROM unread WHERE ${condition}`, value)
      .map(({ state, ...rest }) => ({ ...JSON.parse(state), ...rest }));
  }
}

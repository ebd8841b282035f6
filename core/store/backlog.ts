import type { Database } from './database.ts';
import type { FileState } from './files.ts';

const PAGE = 500;

export interface Waiting {
  id: number;
  file: FileState;
  /** Set where the file is on record already, with a picture that is still to be described. */
  hash: string | null;
}

type Row = Omit<Waiting, 'file'> & { state: string };

const fromRow = ({ state, ...row }: Row): Waiting => ({ ...row, file: JSON.parse(state) });

/** The files that a scan must still read, as they were listed. A temporary table, since there may be a million. */
export class Backlog {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  reset(): void {
    this.db.run(
      'CREATE TEMP TABLE IF NOT EXISTS backlog (id INTEGER PRIMARY KEY, size INTEGER, state TEXT, hash TEXT)',
    );
    this.db.run('CREATE INDEX IF NOT EXISTS backlog_by_size ON backlog (size)');
    this.db.run('DELETE FROM backlog');
  }

  add(file: FileState, hash: string | null): void {
    this.db.run('INSERT INTO backlog (size, state, hash) VALUES (?, ?, ?)', file.size, JSON.stringify(file), hash);
  }

  setHash(id: number, hash: string): void {
    this.db.run('UPDATE backlog SET hash = ? WHERE id = ?', hash, id);
  }

  remove(id: number): void {
    this.db.run('DELETE FROM backlog WHERE id = ?', id);
  }

  count(): number {
    return this.db.count('SELECT count(*) FROM backlog');
  }

  /** The sizes that a file without a hash shares with another such file or with a picture, by their first file. */
  sharedSizes(): { size: number; files: number }[] {
    return this.db.all(
      `SELECT size, count(*) AS files FROM backlog WHERE hash ISNULL AND size > 0 GROUP BY size
       HAVING files > 1 OR EXISTS (SELECT 1 FROM pictures WHERE pictures.size = backlog.size AND sample ISNULL)
       ORDER BY min(id)`,
    );
  }

  unhashedOfSize(size: number): Waiting[] {
    const sql = 'SELECT id, state, hash FROM backlog WHERE size = ? AND hash ISNULL ORDER BY id';
    return this.db.all<Row>(sql, size).map(fromRow);
  }

  *entries(): Generator<Waiting> {
    for (let after = 0; ; ) {
      const rows = this.db.all<Row>(
        'SELECT id, state, hash FROM backlog WHERE id > ? ORDER BY id LIMIT ?',
        after,
        PAGE,
      );
      yield* rows.map(fromRow);
      if (rows.length < PAGE) return;
      after = rows[PAGE - 1].id;
    }
  }
}

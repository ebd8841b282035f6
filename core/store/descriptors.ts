import { type CodeRun, type Codes, DESCRIPTOR_SCALE, type Descriptor } from '../base/descriptor.ts';
import type { Database } from './database.ts';

type Row = Omit<Descriptor, 'vector'> & { vector: Buffer };

function fromRow({ id, picture, vector }: Row): Descriptor {
  return { id, picture, vector: new Int16Array(vector.buffer, vector.byteOffset, vector.length / 2) };
}

/** Descriptors and their codes. */
export class Descriptors {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  replace(picture: number, vectors: Float32Array[]): void {
    this.db.run('DELETE FROM descriptors WHERE picture = ?', picture);
    for (const vector of vectors) {
      const fixed = new Int16Array(vector.length);
      for (let at = 0; at < vector.length; at++) fixed[at] = Math.round(vector[at] * DESCRIPTOR_SCALE);
      this.db.run('INSERT INTO descriptors (picture, vector) VALUES (?, ?)', picture, new Uint8Array(fixed.buffer));
    }
  }

  get(id: number): Descriptor | undefined {
    const row = this.db.get<Row>('SELECT id, picture, vector FROM descriptors WHERE id = ?', id);
    return row && fromRow(row);
  }

  /** The whole picture's first, then the inner picture's. */
  ofPicture(picture: number): Descriptor[] {
    return this.db
      .all<Row>('SELECT id, picture, vector FROM descriptors WHERE picture = ? ORDER BY id', picture)
      .map(fromRow);
  }

  /** The next `limit` descriptors with ids above `id`. */
  after(id: number, limit: number): Descriptor[] {
    return this.db
      .all<Row>('SELECT id, picture, vector FROM descriptors WHERE id > ? ORDER BY id LIMIT ?', id, limit)
      .map(fromRow);
  }

  countAfter(id: number): number {
    return this.db.count('SELECT count(*) FROM descriptors WHERE id > ?', id);
  }

  count(): number {
    return this.db.count('SELECT count(*) FROM descriptors');
  }

  /** Codes are written in the order of their descriptors, so all up to this one have theirs. */
  lastCoded(): number {
    return this.db.count('SELECT max(descriptor) FROM codes');
  }

  putCodes({ descriptor, pq, lattice }: Codes): void {
    this.db.run('INSERT OR IGNORE INTO codes SELECT id, ?, ? FROM descriptors WHERE id = ?', pq, lattice, descriptor);
  }

  codesAfter(kind: 'pq' | 'lattice', id: number, limit: number): CodeRun {
    // Joined inside SQLite, since opening an index would otherwise make a million small buffers.
    const [run] = this.db.all<{ ids: string; codes: Buffer | null }>(
      `SELECT json_group_array(descriptor) AS ids, unhex(group_concat(hex(code), '')) AS codes
       FROM (SELECT descriptor, ${kind} AS code FROM codes WHERE descriptor > ? ORDER BY descriptor LIMIT ?)`,
      id,
      limit,
    );
    return { ids: Int32Array.from(JSON.parse(run.ids)), codes: run.codes ?? new Uint8Array() };
  }

  removalsAfter(position: number): { position: number; descriptor: number }[] {
    return this.db.all('SELECT position, descriptor FROM removed_codes WHERE position > ? ORDER BY position', position);
  }

  lastRemoval(): number {
    return this.db.count('SELECT max(position) FROM removed_codes');
  }

  /** How many files have codes, and the bytes of all codes of each kind. */
  codeTotals(): { files: number; pqBytes: number; latticeBytes: number } {
    // Counted by what is missing, which is little, since the window asks often.
    const last = this.lastCoded();
    const files = this.db.count(
      `SELECT (SELECT count(*) FROM files) - count(*) FROM files WHERE picture IN (
         SELECT id FROM pictures WHERE stage = 'undescribed' UNION ALL SELECT picture FROM descriptors WHERE id > ?
       )`,
      last,
    );
    const codes = this.count() - this.countAfter(last);
    const pqBytes = codes * this.db.count('SELECT length(pq) FROM codes LIMIT 1');
    return { files, pqBytes, latticeBytes: codes * this.db.count('SELECT length(lattice) FROM codes LIMIT 1') };
  }

  /** Drops every code, with the parts of the index. The caller raises the code epoch in the same transaction. */
  clearCodes(): void {
    for (const table of ['codes', 'removed_codes', 'index_parts']) this.db.run(`DELETE FROM ${table}`);
  }

  clear(): void {
    this.clearCodes();
    this.db.run('DELETE FROM descriptors');
  }
}

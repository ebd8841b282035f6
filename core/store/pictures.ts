import { factsOfBytes } from '../base/media.ts';
import type { PictureFacts, Region } from '../base/picture.ts';
import type { Database } from './database.ts';

export interface Picture {
  /** The sha256 of the file's bytes, in hex. */
  hash: string;
  facts: PictureFacts;
  thumbnail: Uint8Array;
  inner: Region | null;
}

const DECODED = 'EXISTS (SELECT 1 FROM thumbnails WHERE thumbnails.picture = pictures.id)';
const UNUSED = `NOT EXISTS (SELECT 1 FROM files WHERE files.picture = pictures.id)
  AND NOT EXISTS (SELECT 1 FROM held_pictures WHERE held_pictures.picture = pictures.id)`;

/**
 * What is known of each distinct content. In each space, a picture goes from `described` to `matched` once its
 * candidates there are verified. That of identical files is on record before it is decoded, with no thumbnail.
 */
export class Pictures {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  /** Content that was seen before keeps its id, and with it its verdicts. */
  put({ hash, facts, thumbnail, inner }: Picture): number {
    const [id] = this.db.column<number>(
      `INSERT INTO pictures (hash, size, facts, inner_region, stage) VALUES (unhex(?), ?, ?, ?, 'described')
       ON CONFLICT DO UPDATE SET facts = excluded.facts, inner_region = excluded.inner_region, stage = 'described',
         sample = NULL
       RETURNING id`,
      hash,
      facts.bytes,
      JSON.stringify(facts),
      JSON.stringify(inner),
    );
    this.db.run('INSERT OR REPLACE INTO thumbnails VALUES (?, ?)', id, thumbnail);
    return id;
  }

  /** A photo of which only the bytes are known so far. Undefined where they are known as those of media. */
  putUndecoded(hash: string, facts: PictureFacts): number | undefined {
    this.db.run(
      `INSERT INTO pictures (hash, size, facts, inner_region, stage) VALUES (unhex(?), ?, ?, 'null', 'undescribed')
       ON CONFLICT DO NOTHING`,
      hash,
      facts.bytes,
      JSON.stringify(facts),
    );
    return this.db.value('SELECT id FROM pictures WHERE hash = unhex(?) AND sample ISNULL', hash);
  }

  /** For a photo that is on record. Its stage and its descriptors stay as they are. */
  putPixels({ hash, facts, thumbnail, inner }: Picture): void {
    const [id] = this.db.column<number>(
      'UPDATE pictures SET facts = ?, inner_region = ? WHERE hash = unhex(?) AND sample ISNULL RETURNING id',
      JSON.stringify(facts),
      JSON.stringify(inner),
      hash,
    );
    if (id !== undefined) this.db.run('INSERT OR REPLACE INTO thumbnails VALUES (?, ?)', id, thumbnail);
  }

  /** Content that is compared by its bytes alone. Undefined where these bytes are known as a photo's. */
  putMedia(hash: string, size: number, sample: string): number | undefined {
    // They may have passed for a photo's until they were decoded.
    this.db.run(
      `DELETE FROM pictures WHERE hash = unhex(?) AND sample ISNULL AND (NOT ${DECODED} OR facts ->> 'previewed')
       AND NOT EXISTS (SELECT 1 FROM files WHERE picture = pictures.id)`,
      hash,
    );
    this.db.run(
      `INSERT INTO pictures (hash, size, facts, inner_region, stage, subject_stage, sample)
       VALUES (unhex(?), ?, ?, 'null', 'matched', 'matched', ?) ON CONFLICT DO NOTHING`,
      hash,
      size,
      JSON.stringify(factsOfBytes(size)),
      sample,
    );
    return this.db.value('SELECT id FROM pictures WHERE hash = unhex(?) AND sample NOTNULL', hash);
  }

  samplesOfSize(size: number): string[] {
    return this.db.column('SELECT sample FROM pictures WHERE size = ? AND sample NOTNULL', size);
  }

  /** Also of media, of which `get` knows nothing. */
  factsWithHash(hash: string): PictureFacts | undefined {
    const json = this.db.value<string>('SELECT facts FROM pictures WHERE hash = unhex(?)', hash);
    return json === undefined ? undefined : JSON.parse(json);
  }

  factsOf(id: number): PictureFacts | undefined {
    const json = this.db.value<string>('SELECT facts FROM pictures WHERE id = ?', id);
    return json === undefined ? undefined : JSON.parse(json);
  }

  get(id: number): Picture | undefined {
    const row = this.db.get<{ hash: string; facts: string; inner: string; thumbnail: Buffer }>(
      `SELECT lower(hex(hash)) AS hash, facts, inner_region AS "inner", image AS thumbnail
       FROM pictures JOIN thumbnails ON picture = id WHERE id = ?`,
      id,
    );
    return row && { ...row, facts: JSON.parse(row.facts), inner: JSON.parse(row.inner) };
  }

  describedWithHash(hash: string): number | undefined {
    return this.db.value(
      "SELECT id FROM pictures WHERE hash = unhex(?) AND stage <> 'undescribed' AND sample ISNULL",
      hash,
    );
  }

  sizeWithHash(hash: string): { id: number; width: number; height: number } | undefined {
    const sql =
      "SELECT id, facts ->> 'width' AS width, facts ->> 'height' AS height FROM pictures WHERE hash = unhex(?) AND sample ISNULL";
    return this.db.get(sql, hash);
  }

  /** The batches in which a file of this picture was held. Some may have been put back since. */
  batchesOf(id: number): string[] {
    return this.db.column('SELECT batch FROM held_pictures WHERE picture = ?', id);
  }

  ofSize(size: number, most: number): number[] {
    return this.db.column('SELECT id FROM pictures WHERE size = ? AND sample ISNULL LIMIT ?', size, most);
  }

  anyDecoded(): boolean {
    return this.db.get('SELECT 1 FROM thumbnails') !== undefined;
  }

  /** The pictures that have a file and wait for the deep pass. */
  withoutSubject(): number[] {
    return this.db.column(
      `SELECT id FROM pictures WHERE subject_stage = 'undescribed' AND ${DECODED}
       AND EXISTS (SELECT 1 FROM files WHERE picture = pictures.id) ORDER BY id`,
    );
  }

  /** Whether the deep pass has anything left to do. */
  anyUnfinishedSubject(): boolean {
    const sql = `SELECT 1 FROM pictures WHERE subject_stage = 'described' UNION ALL
      SELECT 1 FROM pictures WHERE subject_stage = 'undescribed' AND ${DECODED}
      AND EXISTS (SELECT 1 FROM files WHERE picture = pictures.id)`;
    return this.db.get(sql) !== undefined;
  }

  countWithSubject(): number {
    return this.db.count(
      `SELECT (SELECT count(*) FROM pictures) - (SELECT count(*) FROM pictures WHERE sample NOTNULL) - count(*)
       FROM pictures WHERE subject_stage = 'undescribed'`,
    );
  }

  markSubjectDescribed(id: number): void {
    this.db.run("UPDATE pictures SET subject_stage = 'described' WHERE id = ?", id);
  }

  markAllSubjectsUndescribed(): void {
    this.db.run("UPDATE pictures SET subject_stage = 'undescribed' WHERE subject_stage <> 'undescribed'");
  }

  /** The picture was read while the network's weights could not be had, and so has no descriptor. */
  markAwaitingModel(id: number): void {
    this.db.run('INSERT OR IGNORE INTO awaiting_model VALUES (?)', id);
  }

  /** How many files have such a picture. */
  filesAwaitingModel(): number {
    return this.db.count('SELECT count(*) FROM files WHERE picture IN awaiting_model');
  }

  /** Leaves those pictures to be described, and returns whether there were any. */
  releaseAwaiting(): boolean {
    return this.db.transaction(() => {
      this.db.run("UPDATE pictures SET stage = 'undescribed' WHERE id IN awaiting_model");
      return this.db.column('DELETE FROM awaiting_model RETURNING picture').length > 0;
    });
  }

  markAllUnmatched(): void {
    this.db.run("UPDATE pictures SET stage = 'described' WHERE stage = 'matched'");
  }

  markAllUndescribed(): void {
    this.db.run("UPDATE pictures SET stage = 'undescribed'");
  }

  keepWhileHeld(id: number, batch: string): void {
    this.db.run('INSERT OR IGNORE INTO held_pictures SELECT id, ? FROM pictures WHERE id = ?', batch, id);
  }

  anyUnused(): boolean {
    return this.db.get(`SELECT 1 FROM pictures WHERE id IN maybe_unused AND ${UNUSED}`) !== undefined;
  }

  /** Deletes the pictures that neither a file nor one of these held batches has. */
  dropUnused(heldBatches: string[]): void {
    this.db.transaction(() => {
      this.db.run(
        'DELETE FROM held_pictures WHERE batch NOT IN (SELECT value FROM json_each(?))',
        JSON.stringify(heldBatches),
      );
      this.db.run(`DELETE FROM pictures WHERE id IN maybe_unused AND ${UNUSED}`);
      this.db.run('DELETE FROM maybe_unused');
    });
  }
}

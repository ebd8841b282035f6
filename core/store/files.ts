import { dirname } from 'node:path';
import { LookalikeError } from '../base/errors.ts';
import type { MediaKind } from '../base/media.ts';
import { pathFromBytes, pathToBytes } from '../base/paths.ts';
import type { PictureFacts } from '../base/picture.ts';
import type { Database } from './database.ts';
import { below } from './path-range.ts';

/** How a file stood on disk when it was listed. */
export interface FileState {
  path: string;
  device: string;
  inode: string | null;
  size: number;
  modifiedNs: string;
  changedNs: string;
  links: number;
  /** JSON, which the store does not look into. */
  companions: string;
}

export interface FileRecord extends FileState {
  id: number;
  picture: number;
  online: boolean;
  described: boolean;
  /** Null for a photo. */
  media: MediaKind | null;
  hash: string;
  /** JSON of `PictureFacts`; a rescan reads every record and needs none of these. */
  facts: string;
}

type Row = Omit<FileRecord, 'path' | 'online' | 'described'> & { path: Buffer; online: number; described: number };

const SELECT = `SELECT files.id, path, picture, device, inode, files.size, modified_ns AS modifiedNs,
  changed_ns AS changedNs, links, companions, online, media, stage <> 'undescribed' AS described, lower(hex(hash)) AS hash, facts
  FROM files JOIN pictures ON pictures.id = picture`;

export function modifiedAt(file: FileState): number {
  return Number(BigInt(file.modifiedNs) / 1_000_000n);
}

export function factsOf(file: FileRecord): PictureFacts {
  return JSON.parse(file.facts);
}

export class Files {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  get(id: number): FileRecord | undefined {
    return this.where('files.id = ?', id)[0];
  }

  require(id: number): FileRecord {
    const file = this.get(id);
    if (!file) throw new LookalikeError('That photo is no longer in the library; look at the list again.');
    return file;
  }

  at(path: string): FileRecord | undefined {
    return this.where('path = ?', pathToBytes(path))[0];
  }

  inDirectory(directory: string): FileRecord[] {
    return this.where('directory = ?', pathToBytes(directory));
  }

  ofPicture(picture: number): FileRecord[] {
    return this.where('picture = ? ORDER BY path', picture);
  }

  withHash(hash: string): FileRecord[] {
    return this.where('hash = unhex(?) ORDER BY path', hash);
  }

  withInode(inode: string): FileRecord[] {
    return this.where('inode = ?', inode);
  }

  mediaOfSize(size: number): FileRecord[] {
    return this.where('pictures.size = ? AND sample NOTNULL ORDER BY path', size);
  }

  /** Files with a RAW beside them that is as long as some photo, and so may be its twin. */
  withRawOfKnownSize(): FileRecord[] {
    const ids = this.db.column<number>(
      `SELECT id FROM files WHERE instr(companions, '"kind":"raw"') AND EXISTS (
         SELECT 1 FROM json_each(companions) JOIN pictures ON pictures.size = value ->> 'size' WHERE value ->> 'kind' = 'raw'
       )`,
    );
    return ids.flatMap((id) => this.get(id) ?? []);
  }

  allCompanions(): { path: string; size: number }[] {
    return this.db
      .column<string>("SELECT companions FROM files WHERE companions <> '[]'")
      .flatMap((json) => JSON.parse(json));
  }

  anyOfPicture(picture: number): boolean {
    return this.db.get('SELECT 1 FROM files WHERE picture = ?', picture) !== undefined;
  }

  /** Where the picture can be read now, if anywhere. */
  onlinePath(picture: number): string | undefined {
    const path = this.db.value<Buffer>('SELECT path FROM files WHERE picture = ? AND online', picture);
    return path && pathFromBytes(path);
  }

  /** Records the file under its path. Its id stays as long as its picture does. */
  put(file: FileState, picture: number, media: MediaKind | null = null): void {
    const path = pathToBytes(file.path);
    this.db.run('DELETE FROM files WHERE path = ? AND picture <> ?', path, picture);
    // While a picture had no file, new photos were not compared with it.
    this.db.run(
      `UPDATE pictures SET stage = 'described'
       WHERE id = ? AND stage = 'matched' AND NOT EXISTS (SELECT 1 FROM files WHERE picture = pictures.id)`,
      picture,
    );
    this.db.run(
      `INSERT INTO files (path, directory, picture, device, inode, size, modified_ns, changed_ns, links, companions, media,
         taken)
       SELECT :path, :directory, id, :device, :inode, :size, :modifiedNs, :changedNs, :links, :companions, :media,
         coalesce(facts ->> 'capturedAt', strftime('%Y-%m-%dT%H:%M:%S', :modifiedNs / 1e9, 'unixepoch', 'localtime'), '')
       FROM pictures WHERE id = :picture
       ON CONFLICT DO UPDATE SET device = :device, inode = :inode, modified_ns = :modifiedNs, changed_ns = :changedNs,
         links = :links, companions = :companions, taken = excluded.taken, online = 1`,
      { ...file, path, directory: pathToBytes(dirname(file.path)), picture, media },
    );
  }

  setCompanions(id: number, before: string, after: string): void {
    this.db.run('UPDATE files SET companions = ? WHERE id = ? AND companions = ?', after, id, before);
  }

  /** Makes the next scan read the file again. */
  forgetStamp(path: string): void {
    this.db.run("UPDATE files SET changed_ns = '' WHERE path = ?", pathToBytes(path));
  }

  remove(id: number): void {
    this.db.run('DELETE FROM files WHERE id = ?', id);
  }

  removeBelow(folder: string): void {
    this.db.run('DELETE FROM files WHERE path > ? AND path < ?', ...below(folder));
  }

  markOfflineBelow(folder: string): void {
    this.db.run('UPDATE files SET online = 0 WHERE online AND path > ? AND path < ?', ...below(folder));
  }

  markOffline(id: number): void {
    this.db.run('UPDATE files SET online = 0 WHERE online AND id = ?', id);
  }

  /** The directories, at or below `folder`, in which any file or link is on record. */
  directories(folder: string): string[] {
    const [low, high] = below(folder);
    const within = 'directory = :folder OR (directory > :low AND directory < :high)';
    const sql = ['files', 'symlinks', 'skipped', 'unread', 'unentered', 'passed_over']
      .map((table) => `SELECT directory FROM ${table} WHERE ${within}`)
      .join(' UNION ');
    return this.db.column<Buffer>(sql, { folder: pathToBytes(folder), low, high }).map(pathFromBytes);
  }

  /** Photos alone, as in `countBelow`. */
  count(): number {
    return this.db.count('SELECT (SELECT count(*) FROM files) - count(*) FROM files WHERE media NOTNULL');
  }

  countBelow(folder: string): number {
    const [low, high] = below(folder);
    const sql = `SELECT count(*) FROM files
      WHERE media ISNULL AND (directory = :folder OR (directory >= :low AND directory < :high))`;
    return this.db.count(sql, { folder: pathToBytes(folder), low, high });
  }

  /** Whether a photo or any other media file is on record below the folder. */
  anyBelow(folder: string): boolean {
    const [low, high] = below(folder);
    const sql = ['files', 'unread'].map((table) => `SELECT 1 FROM ${table} WHERE path > :low AND path < :high`);
    return this.db.get(sql.join(' UNION ALL '), { low, high }) !== undefined;
  }

  lastId(): number {
    return this.db.count('SELECT max(id) FROM files');
  }

  private where(condition: string, value: string | number | Buffer): FileRecord[] {
    return this.db.all<Row>(`${SELECT} WHERE ${condition}`, value).map((row) => ({
      ...row,
      path: pathFromBytes(row.path),
      online: row.online === 1,
      described: row.described === 1,
    }));
  }
}

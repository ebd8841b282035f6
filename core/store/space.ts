import type { Database } from './database.ts';
import { Descriptors } from './descriptors.ts';
import { IndexParts } from './index-parts.ts';
import { Settings } from './settings.ts';
import type { SpaceTables } from './space-tables.ts';

type Reach = { descriptor: number; removal: number };

/** All that the catalogue keeps of one descriptor space. */
export class StoredSpace {
  readonly db: Database;
  readonly descriptors: Descriptors;
  readonly parts: IndexParts;
  private readonly settings: Settings;
  private readonly tables: SpaceTables;

  constructor(db: Database, tables: SpaceTables) {
    this.db = db;
    this.tables = tables;
    this.descriptors = new Descriptors(db, tables);
    this.parts = new IndexParts(db, tables.parts);
    this.settings = new Settings(db);
  }

  get epoch(): number {
    return this.settings.get(this.tables.epoch);
  }

  set epoch(epoch: number) {
    this.settings.set(this.tables.epoch, epoch);
  }

  get savedTree(): Reach | null {
    return this.settings.get(this.tables.savedTree);
  }

  set savedTree(reach: Reach | null) {
    this.settings.set(this.tables.savedTree, reach);
  }

  /** Up to `count` of the pictures that have a descriptor, spread evenly over the library. */
  sample(count: number): number[] {
    const ids = this.db.column<number>(`SELECT DISTINCT picture FROM ${this.tables.descriptors} ORDER BY picture`);
    return ids.length <= count
      ? ids
      : Array.from({ length: count }, (_, at) => ids[Math.floor((at * ids.length) / count)]);
  }

  /** The pictures whose candidates in this space are yet to be verified. */
  unmatched(): number[] {
    return this.db.column(`SELECT id FROM pictures WHERE ${this.tables.stage} = 'described' ORDER BY id`);
  }

  markMatched(picture: number): void {
    const { stage } = this.tables;
    this.db.run(`UPDATE pictures SET ${stage} = 'matched' WHERE id = ? AND ${stage} = 'described'`, picture);
  }

  hasFile(picture: number): boolean {
    return this.db.get('SELECT 1 FROM files WHERE picture = ?', picture) !== undefined;
  }
}

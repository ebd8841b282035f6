import { pathToBytes } from '../base/paths.ts';
import type { Database } from './database.ts';

export interface StandingRecord {
  tended: number;
  earliest: number;
  latest: number;
}

/** Of the folders that hold duplicates, and of the trees above them. */
export class Standings {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  get(path: string): StandingRecord | undefined {
    return this.db.get('SELECT tended, earliest, latest FROM standings WHERE path = ?', pathToBytes(path));
  }

  put(path: string, { tended, earliest, latest }: StandingRecord): void {
    this.db.run('INSERT OR REPLACE INTO standings VALUES (?, ?, ?, ?)', pathToBytes(path), tended, earliest, latest);
  }
}

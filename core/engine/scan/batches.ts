import type { Database } from '../../store/database.ts';

/** Results are committed together this often, which is also about what a killed scan loses. */
const BATCH_MILLISECONDS = 200;

/** Gathers writes into few transactions. The last are made when it is disposed of. */
export class Batches {
  private readonly db: Database;
  private readonly writes: (() => void)[] = [];
  private writtenAt = 0;

  constructor(db: Database) {
    this.db = db;
  }

  add(write: () => void): void {
    this.writes.push(write);
    if (performance.now() - this.writtenAt > BATCH_MILLISECONDS) this.flush();
  }

  flush(): void {
    const writes = this.writes.splice(0);
    if (writes.length === 0) return;
    this.db.transaction(() => {
      for (const write of writes) write();
    });
    this.writtenAt = performance.now();
  }

  [Symbol.dispose](): void {
    this.flush();
  }
}

import type { Database } from './database.ts';

export type Pair = [first: number, second: number];

/** In place of a verdict: both are copies of a third picture, and are compared only when grouping asks. */
export const DEFERRED = '"deferred"';

/** What the verifier said of pairs of pictures, the lower id first. Null is unrelated, or if provisional, unanswered. */
export class Verdicts {
  private readonly db: Database;

  constructor(db: Database) {
    this.db = db;
  }

  /** The verdict's JSON, or undefined for a pair that was never compared. */
  get([first, second]: Pair): string | null | undefined {
    return this.db.value('SELECT verdict FROM verdicts WHERE first = ? AND second = ?', first, second);
  }

  /** Does nothing if either picture has gone meanwhile. */
  put([first, second]: Pair, verdict: string | null, provisional: boolean): void {
    this.db.run('DELETE FROM verdicts WHERE first = ? AND second = ?', first, second);
    this.db.run(
      'INSERT INTO verdicts SELECT a.id, b.id, ?, ? FROM pictures a, pictures b WHERE a.id = ? AND b.id = ?',
      verdict,
      Number(provisional),
      first,
      second,
    );
  }

  /** The verifier failed on the pair. An earlier verdict stands; without one, the pair is left to be asked again. */
  putUnanswered(pair: Pair): void {
    const earlier = this.get(pair);
    if (earlier === undefined || earlier === DEFERRED) this.put(pair, null, true);
  }

  putDeferred(pair: Pair): void {
    if (this.get(pair) === undefined) this.put(pair, DEFERRED, false);
  }

  /** The pictures, among those that have a file, that are related to this one. */
  related(picture: number): number[] {
    return this.db.column(
      `SELECT other FROM (
         SELECT second AS other FROM verdicts WHERE first = :picture AND verdict IS NOT NULL
         UNION ALL SELECT first FROM verdicts WHERE second = :picture AND verdict IS NOT NULL
       ) WHERE EXISTS (SELECT 1 FROM files WHERE files.picture = other)`,
      { picture },
    );
  }

  /** Pairs that were judged while a file could not be read, or that got no answer. */
  provisional(): Pair[] {
    const rows = this.db.all<{ first: number; second: number }>('SELECT first, second FROM verdicts WHERE provisional');
    return rows.map(({ first, second }) => [first, second]);
  }

  clear(): void {
    this.db.run('DELETE FROM verdicts');
  }
}

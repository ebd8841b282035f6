// The library's files as witnesses for a card's. The catalogue only says where to look: a file vouches once it has been
// read, and only if it would outlast the card.
import { basename, dirname, join } from 'node:path';
import type { Reach } from '../../card/reach.ts';
import { type SeenFile, see } from '../../cleanup/evidence.ts';
import { faultOf, realPath, statOf } from '../../library/disk.ts';
import { barrierAbove } from '../../library/off-limits.ts';

/** Why a file of the library does not vouch, as a sentence. */
export interface Objection {
  /** `barred` does not count, whatever it holds. Of `unread` it is not known. */
  kind: 'barred' | 'unread';
  path: string;
  reason: string;
}

export function unread(path: string, clause: string): Objection {
  return { kind: 'unread', path, reason: `The library’s ${path} cannot vouch for it because ${clause}.` };
}

export class Witnesses {
  readonly #reach: Reach;
  readonly #read = new Map<string, Promise<SeenFile | Objection>>();

  constructor(reach: Reach) {
    this.#reach = reach;
  }

  /** What is against the file before it is opened, if anything. */
  async objectionTo(path: string): Promise<Objection | null> {
    const barred = (clause: string): Objection => ({
      kind: 'barred',
      path,
      reason: `${path} does not count: ${clause}.`,
    });
    try {
      const folder = await realPath(dirname(path));
      if (barrierAbove(folder)) return barred('it is held, or in a bin or a cache');
      const stats = await statOf(path);
      if (stats.isSymbolicLink()) return barred('it is a link');
      const tie = await this.#reach.tieOf(join(folder, basename(path)), stats);
      return tie === null ? null : barred(tie);
    } catch (error) {
      return this.#reach.contains(path) ? barred('it is in the folder that is checked') : unread(path, faultOf(error));
    }
  }

  /** Each file is read once in a check. */
  read(path: string): Promise<SeenFile | Objection> {
    const reading = this.#read.get(path) ?? this.#readNow(path);
    this.#read.set(path, reading);
    return reading;
  }

  /** As `read`, for a file that the catalogue knows to have had these bytes. */
  async readAs(path: string, hash: string): Promise<SeenFile | Objection> {
    const seen = await this.read(path);
    return 'hash' in seen && seen.hash !== hash ? unread(path, 'it has changed since the last scan') : seen;
  }

  async #readNow(path: string): Promise<SeenFile | Objection> {
    const seen = (await this.objectionTo(path)) ?? (await see(path));
    return typeof seen === 'string' ? unread(path, seen) : seen;
  }
}

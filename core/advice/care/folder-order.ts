// One order of all folders, which decides among equal files. Since it does not look at the file, two folders that hold
// the same photos are never both thinned, and neither are two trees.
import { dirname, sep } from 'node:path';
import { isWithin } from '../../base/paths.ts';
import type { KeeperPreferences } from '../../base/picture.ts';
import { isAlbum, unchosenStepsTo } from './places.ts';
import type { FolderStanding } from './standing.ts';

/** A path that ends in a separator stands for the files directly in that folder, any other for the whole tree. */
export type Standings = (path: string) => FolderStanding | undefined;

/** The trees that a folder is in, from the top, and last its own files. */
export function stepsTo(folder: string): string[] {
  const steps = [folder.endsWith(sep) ? folder : folder + sep];
  for (let tree = folder; dirname(tree) !== tree; tree = dirname(tree)) steps.unshift(tree);
  return steps;
}

export interface Precedence {
  /** Negative where the first folder's files stay. */
  order: number;
  /** Completes "It …", of a file in the folder that comes first. */
  reason: string | null;
}

/** One for each merit of a folder. Protection comes after the name, since people protect their backups. */
const CHOICE_REASONS = ['is in a preferred folder', 'is not in a backup, a download or a card’s dump'];
const PLACE_REASONS = [...CHOICE_REASONS, 'is in a protected folder', 'is in an album'];

export class FolderOrder {
  readonly #preferences: KeeperPreferences;
  readonly #guarded: readonly string[];
  readonly #standings: Standings;
  readonly #merits = new Map<string, number[]>();

  constructor(preferences: KeeperPreferences, guarded: readonly string[], standings: Standings) {
    this.#preferences = preferences;
    this.#guarded = guarded;
    this.#standings = standings;
  }

  /** By whether the owner chose each folder: as a home, or at all. */
  byChoice(one: string, other: string): Precedence {
    return this.#byMerits(one, other, CHOICE_REASONS);
  }

  /** By their places, and where those are alike, the two trees in which their paths part decide. */
  compare(one: string, other: string): Precedence {
    const byPlace = this.#byMerits(one, other, PLACE_REASONS);
    if (byPlace.order !== 0 || one === other) return byPlace;
    const [own, others] = [stepsTo(one), stepsTo(other)];
    const at = own.findIndex((step, index) => step !== others[index]);
    const [a, b] = [own[at], others[at]];
    const [ofA, ofB] = [this.#standings(a), this.#standings(b)];
    const { age } = this.#preferences;
    const date = (of?: FolderStanding): number =>
      of ? (age === 'oldest' ? of.earliest : -of.latest) : Number.MAX_SAFE_INTEGER;
    const steps: Precedence[] = [
      { order: (ofB?.tended ?? 0) - (ofA?.tended ?? 0), reason: 'is in the folder that you looked after' },
      { order: Number(a.endsWith(sep)) - Number(b.endsWith(sep)), reason: 'was filed in a folder of its own' },
      { order: date(ofA) - date(ofB), reason: `is in the folder with the ${age} files` },
    ];
    return steps.find(({ order }) => order !== 0) ?? { order: a.length - b.length || (a < b ? -1 : 1), reason: null };
  }

  #byMerits(one: string, other: string, reasons: readonly string[]): Precedence {
    const [own, others] = [this.#meritsOf(one), this.#meritsOf(other)];
    const at = reasons.findIndex((_, index) => own[index] !== others[index]);
    return at < 0 ? { order: 0, reason: null } : { order: others[at] - own[at], reason: reasons[at] };
  }

  #meritsOf(folder: string): number[] {
    let merits = this.#merits.get(folder);
    if (!merits) {
      const { folders } = this.#preferences;
      const home = folders.findIndex((preferred) => isWithin(folder, preferred));
      const isGuarded = this.#guarded.some((guarded) => isWithin(folder, guarded));
      merits = [
        home < 0 ? -folders.length : -home,
        -unchosenStepsTo(folder),
        Number(isGuarded),
        Number(isAlbum(folder)),
      ];
      this.#merits.set(folder, merits);
    }
    return merits;
  }
}

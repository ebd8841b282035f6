// Where a card's files are copied to. They keep their names, since those tie a photo to its companions.
import { basename, dirname, join, relative, sep } from 'node:path';
import { see } from '../cleanup/evidence.ts';
import { CompanionNames } from '../library/companion-names.ts';
import { entriesOf, isMissing } from '../library/disk.ts';
import { foldName } from '../library/names.ts';
import { barrierOf } from '../library/off-limits.ts';
import type { Card, CardFile } from './card.ts';

export interface Placement {
  file: CardFile;
  to: string;
  /** These very bytes are there already. */
  isThere: boolean;
}

/** Each wanted file with its companions and the photo that it belongs to. */
export function familiesOf(card: Card, wanted: readonly CardFile[]): CardFile[][] {
  const met = new Set<CardFile>();
  return wanted.flatMap((first) => {
    if (met.has(first)) return [];
    const family = new Set([first]);
    for (const member of family) {
      met.add(member);
      for (const other of [...card.ownersOf(member.path), ...card.companionsOf(member.path)]) family.add(other);
    }
    return [[...family]];
  });
}

/** The card's folders are made again below `destination`, under names that a scan does not pass over. */
export function folderFor({ path, root }: CardFile, destination: string): string {
  const names = [basename(root) || 'Card', ...relative(root, dirname(path)).split(sep).filter(Boolean)];
  return names.reduce((above, name) => {
    const plain = `${name.replaceAll('.', ' ').trim()} folder`.trim();
    return join(above, barrierOf(join(above, name)) ? plain : name);
  }, destination);
}

/** What a folder had before the copying, and how that would pair up with what comes. */
class Occupants {
  readonly #folder: string;
  readonly #taken: Map<string, string>;
  readonly #names: CompanionNames;

  private constructor(folder: string, present: string[], coming: readonly string[]) {
    this.#folder = folder;
    this.#taken = new Map(present.map((name) => [foldName(name), name]));
    this.#names = new CompanionNames([...new Set([...present, ...coming])]);
  }

  static async of(folder: string, coming: readonly string[]): Promise<Occupants> {
    const entries = await entriesOf(folder).catch((error) => (isMissing(error) ? [] : Promise.reject(error)));
    return new Occupants(
      folder,
      entries.map(({ name }) => name),
      coming,
    );
  }

  /** Null if a name is another file's, or if the family would pass for the companions of another photo. */
  async place(family: readonly CardFile[]): Promise<Placement[] | null> {
    const placements: Placement[] = [];
    for (const file of family) {
      const taken = this.#taken.get(foldName(basename(file.path)));
      const to = join(this.#folder, taken ?? basename(file.path));
      if (taken !== undefined && !(await areSame(file.path, to))) return null;
      placements.push({ file, to, isThere: taken !== undefined });
    }
    const names = placements.map(({ to }) => basename(to));
    const namesakes = names.flatMap((name) => [...this.#names.companionsOf(name), ...this.#names.ownersOf(name)]);
    const isAlone = namesakes.every((name) => names.includes(name) || !this.#taken.has(foldName(name)));
    const isHome = placements.some(({ to, isThere }) => isThere && this.#names.ownersOf(basename(to)).length === 0);
    return isAlone || isHome ? placements : null;
  }
}

/** A link to the card's file is not the same as a copy of it. */
async function areSame(from: string, to: string): Promise<boolean> {
  const [own, other] = await Promise.all([see(from), see(to)]);
  if (typeof own === 'string' || typeof other === 'string') return false;
  return own.hash === other.hash && !(own.stats.ino === other.stats.ino && own.stats.dev === other.stats.dev);
}

/** For the families that are bound for one folder. One that does not fit goes to a subfolder. */
export function placerIn(
  folder: string,
  families: readonly CardFile[][],
): (family: CardFile[]) => Promise<Placement[]> {
  const coming = families.flat().map(({ path }) => basename(path));
  const tried: Occupants[] = [];
  return async (family) => {
    for (let at = 0; ; at++) {
      tried[at] ??= await Occupants.of(at === 0 ? folder : join(folder, `Same names ${at + 1}`), coming);
      const placements = await tried[at].place(family);
      if (placements) return placements;
    }
  };
}

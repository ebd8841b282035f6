import { basename, dirname } from 'node:path';
import { CompanionNames } from '../companion-names.ts';
import { entriesOf } from '../disk.ts';
import { foldName } from '../names.ts';
import type { Annotation } from './annotation.ts';
import { attributesOf } from './attributes.ts';
import { listIndexes, readIndexes } from './indexes.ts';

/** Reads what is said about photos from the disk. It reads a folder's indexes once, so it serves one piece of work. */
export class AnnotationReader {
  readonly #folders = new Map<string, Promise<Map<string, Annotation[]>>>();
  readonly #absent: Map<string, string[]>;

  /** `absent` are the paths of held photos, of which the indexes still speak. */
  constructor(absent: readonly string[] = []) {
    this.#absent = Map.groupBy(absent, (path) => dirname(path));
  }

  /** Of the photo whose place is `path`, and which lies at `at`. */
  async of(path: string, at: string = path): Promise<Annotation[]> {
    const folder = dirname(path);
    const indexed = this.#folders.get(folder) ?? this.#read(folder);
    this.#folders.set(folder, indexed);
    return [...(await attributesOf(at)), ...((await indexed).get(foldName(basename(path))) ?? [])];
  }

  async #read(folder: string): Promise<Map<string, Annotation[]>> {
    const entries = await entriesOf(folder).catch(() => []);
    const present = entries.filter(({ kind }) => kind !== 'folder').map(({ name }) => name);
    const files = [...new Set([...present, ...(this.#absent.get(folder) ?? []).map((path) => basename(path))])];
    const { names } = await listIndexes(folder, entries, new CompanionNames(files));
    return readIndexes(folder, names, files);
  }
}

// The subject descriptors that a scan has left in a library, since describing 58,000 photos takes most of an hour.
import Sqlite from 'better-sqlite3';
import { errorMessage, LookalikeError } from '../../core/base/errors.ts';
import { pathFromBytes } from '../../core/base/paths.ts';
import { unitVector } from '../../core/retrieval/vectors.ts';
import { cataloguePath } from '../../core/store/catalogue.ts';

/** A picture's first descriptor is that of its whole. */
const WHOLE_PICTURES = `SELECT own.id, picture, vector, path FROM subject_descriptors AS own JOIN files USING (picture)
  WHERE own.id = (SELECT min(id) FROM subject_descriptors WHERE picture = own.picture) ORDER BY own.id`;

type Row = { id: number; picture: number; vector: Buffer; path: Buffer };

/**
 * Each picture once, in the order of the scan, but none that has a file among the real paths `without`. The catalogue
 * is only read, so a scan may be under way.
 */
export function subjectsOfLibrary(library: string, without: ReadonlySet<string> = new Set()): Float32Array[] {
  const [subjects, leftOut] = [new Map<number, Float32Array>(), new Set<number>()];
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(cataloguePath(library), { readonly: true });
    for (const { id, picture, vector, path } of db.prepare<[], Row>(WHOLE_PICTURES).iterate()) {
      if (without.has(pathFromBytes(path))) leftOut.add(picture);
      const numbers = new Int16Array(vector.buffer, vector.byteOffset, vector.length / 2);
      subjects.set(picture, unitVector({ id, picture, vector: numbers }));
    }
  } catch (error) {
    throw new LookalikeError(`Cannot read the library ${library} (${errorMessage(error)}); scan the photos into it.`);
  } finally {
    db?.close();
  }
  return [...subjects].flatMap(([picture, vector]) => (leftOut.has(picture) ? [] : [vector]));
}

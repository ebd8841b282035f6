// The subject descriptors that a scan has left in a library, since describing 58,000 photos takes most of an hour.
import Sqlite from 'better-sqlite3';
import { errorMessage, LookalikeError } from '../../core/base/errors.ts';
import { pathFromBytes } from '../../core/base/paths.ts';
import { unitVector } from '../../core/retrieval/vectors.ts';
import { cataloguePath } from '../../core/store/catalogue.ts';

/** A picture's first descriptor is that of its whole. SQLite takes a bare column from the row that gives the minimum. */
const WHOLE_PICTURES = `SELECT min(own.id) AS id, picture, vector, (SELECT min(path) FROM files WHERE picture = own.picture) AS path
  FROM subject_descriptors AS own GROUP BY picture HAVING path NOTNULL`;

type Row = { id: number; picture: number; vector: Buffer; path: Buffer };

/** Each picture once, under one of its paths. The catalogue is only read, so a scan may be under way. */
export function subjectsOfLibrary(library: string): Map<string, Float32Array> {
  const subjects = new Map<string, Float32Array>();
  let db: Sqlite.Database | undefined;
  try {
    db = new Sqlite(cataloguePath(library), { readonly: true });
    for (const { path, vector, ...rest } of db.prepare<[], Row>(WHOLE_PICTURES).iterate()) {
      const numbers = new Int16Array(vector.buffer, vector.byteOffset, vector.length / 2);
      subjects.set(pathFromBytes(path), unitVector({ ...rest, vector: numbers }));
    }
  } catch (error) {
    throw new LookalikeError(`Cannot read the library ${library} (${errorMessage(error)}); scan the photos into it.`);
  } finally {
    db?.close();
  }
  return subjects;
}

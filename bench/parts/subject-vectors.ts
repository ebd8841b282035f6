import { realpathSync } from 'node:fs';
import { join } from 'node:path';
import { LookalikeError } from '../../core/base/errors.ts';
import { Random } from '../../core/base/random.ts';
import { type Matrix, row, stackRows } from '../../core/index/linear/matrix.ts';
import { openPhotos, type SourceFlags } from '../train-shipped/source.ts';
import { subjectsOfLibrary } from './library-subjects.ts';

export type PartsFlags = SourceFlags & { library?: string };

/** With a library, only the copies and their originals are described, and all its other photos follow them. */
export async function subjectVectors(
  flags: PartsFlags,
  photos: number,
  copies: number,
): Promise<{ originals: Matrix; copies: Matrix }> {
  const { library, photos: folder = '' } = flags;
  const set = openPhotos(flags, 'dinov2-small-subjects');
  const ofCopies = await set.copies('heldOut', copies);
  const described = await set.originals('heldOut', library ? copies : photos);
  if (!library) return { originals: described, copies: ofCopies };

  const copied = set.list.heldOut.slice(0, copies).map((path) => realpathSync(join(folder, path)));
  const others = subjectsOfLibrary(library, new Set(copied));
  if (others.length === 0) throw new LookalikeError(`${library} has no other subjects; let its deep pass run.`);
  // Shuffled, so that a smaller size gets a fair sample of the library's folders.
  const all = [...copied.map((_, at) => row(described, at)), ...new Random(1).shuffle(others)];
  return { originals: stackRows(all, described.columns), copies: ofCopies };
}

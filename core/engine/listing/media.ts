// Keeps the catalogue's media in step with a listing. Nothing is read here.
import { isDeepStrictEqual } from 'node:util';
import type { FoundMedia } from '../../library/walk.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord } from '../../store/files.ts';
import type { UnreadFile } from '../../store/unread.ts';
import { aliasesOf, recordFile, stampOf, stateOf } from './file-state.ts';

/** `known` and `waiting` are what is on record under its path. Returns its earlier path, if it was moved here. */
export function reconcileMedia(
  catalogue: Catalogue,
  { kind, ...found }: FoundMedia,
  known: FileRecord | undefined,
  waiting: UnreadFile | undefined,
): string | undefined {
  const file = stateOf(found, known);
  const holdsSameBytes = (record: FileRecord): boolean => record.media !== null && stampOf(record) === stampOf(file);
  if (known && holdsSameBytes(known)) {
    const isCurrent = known.online && known.device === file.device && known.companions === file.companions;
    if (!isCurrent) recordFile(catalogue, file, known.picture, kind);
    return undefined;
  }
  const moved = waiting ? undefined : aliasesOf(catalogue, file).find(holdsSameBytes);
  if (moved) {
    recordFile(catalogue, file, moved.picture, kind);
    return moved.path;
  }
  if (known) catalogue.files.remove(known.id);
  const unread = { ...file, kind, sample: waiting && stampOf(waiting) === stampOf(file) ? waiting.sample : null };
  if (!isDeepStrictEqual(unread, waiting)) catalogue.unread.put(unread);
  return undefined;
}

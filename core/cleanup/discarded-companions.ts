// Which companions go with a discarded file. Nothing replaces them, so whatever may be a work of its own must be asked for.
import { basename } from 'node:path';
import { companionKind } from '../library/companion-names.ts';
import { extensionOf, foldName } from '../library/names.ts';
import type { DiscardedCompanion } from './results.ts';

/** Captions and notes. Any other unknown extension may be an editor's document or a film. */
const NOTES = new Set(['txt', 'md', 'xml', 'yaml']);

function kindOf(path: string): DiscardedCompanion['kind'] {
  const name = basename(path);
  return companionKind(name) ?? (NOTES.has(extensionOf(name)) ? 'sidecar' : 'other');
}

/** `x.mov.xmp` is the video's alone, while `x.xmp` is first the photo's or the RAW file's. */
function isNamedAfter(path: string, owner: string): boolean {
  return foldName(basename(path)).startsWith(foldName(basename(owner)));
}

/** `owners` has, for each companion of `file`, every file that is still there and has it as a companion. */
export function fatesOf(
  file: string,
  owners: ReadonlyMap<string, readonly string[]>,
  asked: ReadonlySet<string>,
): DiscardedCompanion[] {
  const isWanted = (path: string): boolean => kindOf(path) === 'sidecar' || asked.has(path);
  /** Whether `owner` stays, and needs the companion. */
  function keeps(owner: string, companion: string): boolean {
    if (owner === file) return false;
    if (!owners.has(owner)) return true;
    if (kindOf(companion) !== 'sidecar' || kindOf(owner) === 'sidecar' || fateOf(owner) === 'goes') return false;
    return kindOf(owner) === 'raw' || isNamedAfter(companion, owner);
  }
  function fateOf(path: string): DiscardedCompanion['fate'] {
    if (owners.get(path)?.some((owner) => keeps(owner, path))) return 'shared';
    return isWanted(path) ? 'goes' : 'unasked';
  }
  return [...owners.keys()].map((path) => ({ path, of: file, kind: kindOf(path), fate: fateOf(path) }));
}

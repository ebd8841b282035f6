import { lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import type { MediaKind } from '../../base/media.ts';
import { diskPath } from '../../base/paths.ts';
import type { UnreadableError } from '../../imaging/unreadable.ts';
import type { Companion } from '../../library/companions.ts';
import { inodeOf } from '../../library/disk.ts';
import type { FoundFile } from '../../library/walk.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord, FileState } from '../../store/files.ts';

/**
 * Equal stamps mean equal bytes, except on FAT, which keeps no change time. The device is left out: it changes whenever
 * a drive is plugged in again.
 */
export function stampOf({ inode, size, modifiedNs, changedNs }: FileState | FoundFile): string {
  return `${inode}:${size}:${modifiedNs}:${changedNs}`;
}

export function companionsOn(file: FileState): Companion[] {
  return JSON.parse(file.companions);
}

/** A listed file as it is stored, with the hashes of those companions that have not changed. */
export function stateOf(found: FoundFile, known: FileRecord | undefined): FileState {
  const earlier = known && found.companions.length > 0 ? companionsOn(known) : [];
  const companions = found.companions.map(
    (companion) => earlier.find(({ path, stamp }) => path === companion.path && stamp === companion.stamp) ?? companion,
  );
  return { ...found, companions: JSON.stringify(companions) };
}

function inodeAt(path: string): string | null {
  try {
    return inodeOf(lstatSync(diskPath(path), { bigint: true }));
  } catch {
    return null;
  }
}

/** Records of this very file under another path: it was moved, is linked twice, or its drive is mounted elsewhere. */
export function aliasesOf({ files }: Catalogue, file: FileState): FileRecord[] {
  if (file.inode === null) return [];
  return files.withInode(file.inode).filter((other) => {
    if (other.path === file.path || other.size !== file.size || other.modifiedNs !== file.modifiedNs) return false;
    // The disk is asked, since a FAT drive gives out its inode numbers anew at each mount.
    const there = inodeAt(other.path);
    if (other.device === file.device) return there === null || there === file.inode;
    return there === null && other.changedNs === file.changedNs;
  });
}

/** Enters a file in the catalogue, as the only record of it. A photo that cannot be decoded stays a skipped one too. */
export function recordFile(catalogue: Catalogue, file: FileState, picture: number, media?: MediaKind): void {
  catalogue.files.put(file, picture, media);
  if (!media) catalogue.skipped.remove(file.path);
  for (const alias of aliasesOf(catalogue, file)) catalogue.files.remove(alias.id);
}

/** A photo that cannot be decoded leaves the photos. If its bytes are at fault, it can still be matched by them. */
export function skipFile(
  { files, skipped, unread }: Catalogue,
  file: FileState,
  { message, lasting }: UnreadableError,
): void {
  const outdated = files.at(file.path);
  if (outdated) files.remove(outdated.id);
  skipped.put({ path: file.path, reason: message, stamp: lasting ? stampOf(file) : null }, dirname(file.path));
  if (lasting) unread.put({ ...file, kind: 'picture', sample: null });
}

/** As `skipFile`, for a photo whose fault shows only after it was entered. */
export function skipRecorded(catalogue: Catalogue, path: string, error: UnreadableError): void {
  catalogue.db.transaction(() => {
    const record = catalogue.files.at(path);
    if (!record) return;
    const { device, inode, size, modifiedNs, changedNs, links, companions } = record;
    skipFile(catalogue, { path, device, inode, size, modifiedNs, changedNs, links, companions }, error);
  });
}

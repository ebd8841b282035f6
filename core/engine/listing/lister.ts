// Holds each listed directory against the catalogue, and decides what became of the files that were not met.
import { dirname } from 'node:path';
import { isWithin } from '../../base/paths.ts';
import type { FoundFile, Listing } from '../../library/walk.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord } from '../../store/files.ts';
import type { Folder } from '../../store/folders.ts';
import { aliasesOf, recordFile, stampOf, stateOf } from './file-state.ts';
import { reconcileMedia } from './media.ts';
import { renamedFolder } from './renames.ts';

/** Returns the file's earlier path, if it was moved here. */
function reconcileFile(catalogue: Catalogue, found: FoundFile, known: FileRecord | undefined): string | undefined {
  const file = stateOf(found, known);
  const isUnchanged = (record: FileRecord): boolean => record.media === null && stampOf(record) === stampOf(file);
  const holdsSameBytes = (record: FileRecord): boolean => record.described && isUnchanged(record);
  if (known && holdsSameBytes(known)) {
    const isCurrent = known.online && known.device === file.device && known.companions === file.companions;
    if (!isCurrent) recordFile(catalogue, file, known.picture);
    return undefined;
  }
  // Groups are shown before this file is read, and must not count on what it held before. Of one that may only have
  // been touched, that is not known yet; it is set aside like a file whose drive is away.
  if (known && !isUnchanged(known)) catalogue.files.markOffline(known.id);
  // Renaming a folder leaves its files' stamps alone, so they need not even be hashed.
  const moved = aliasesOf(catalogue, file).find(holdsSameBytes);
  if (moved) recordFile(catalogue, file, moved.picture);
  else catalogue.backlog.add(file, known && isUnchanged(known) ? known.hash : null);
  if (!moved && !known) catalogue.unread.addUnentered(file);
  return moved?.path;
}

export class Lister {
  readonly renames = new Map<string, string>();
  private readonly catalogue: Catalogue;
  private readonly roots: Folder[];
  /** The device of each directory that was entered. */
  private readonly entered = new Map<string, string | null>();
  /** Folders that could not be looked into; what is known below them stays, as offline. */
  private readonly away: string[];

  /** `roots` are the library folders that are online. */
  constructor(catalogue: Catalogue, roots: Folder[], offline: string[]) {
    this.catalogue = catalogue;
    this.roots = roots;
    this.away = [...offline];
  }

  reconcile(listing: Listing): void {
    const { files, skipped, unread } = this.catalogue;
    const { folder } = listing;
    if (listing.unreadable) {
      this.away.push(folder);
      files.markOfflineBelow(folder);
    }
    this.entered.set(folder, listing.device);
    if (!listing.unreadable) unread.forgetUnentered(folder);

    const known = new Map(files.inDirectory(folder).map((file) => [file.path, file]));
    const refused = new Map(skipped.inDirectory(folder).map((file) => [file.path, file]));
    const waiting = new Map(unread.inDirectory(folder).map((file) => [file.path, file]));
    const media = [...listing.media];
    for (const found of listing.photos) {
      if (refused.get(found.path)?.stamp === stampOf(found)) {
        refused.delete(found.path);
        media.push({ ...found, kind: 'picture' });
        continue;
      }
      const earlier = reconcileFile(this.catalogue, found, known.get(found.path));
      if (earlier) this.renames.set(...renamedFolder(earlier, found.path));
      known.delete(found.path);
    }
    for (const found of media) {
      const earlier = reconcileMedia(this.catalogue, found, known.get(found.path), waiting.get(found.path));
      if (earlier) this.renames.set(...renamedFolder(earlier, found.path));
      known.delete(found.path);
      waiting.delete(found.path);
    }
    for (const { path, reason } of listing.skipped) {
      if (refused.get(path)?.reason !== reason) skipped.put({ path, reason, stamp: null }, folder);
      refused.delete(path);
    }
    for (const path of refused.keys()) skipped.remove(path);
    if (listing.unreadable) return;
    for (const path of waiting.keys()) unread.remove(path);
    unread.setPassedOver(folder, listing.passedOver);
    this.catalogue.surroundings.put(folder, listing.symlinks, listing.indexStamp);
    for (const file of known.values()) {
      if (listing.empty && this.isOnAnotherDrive(file, folder)) files.markOffline(file.id);
      else files.remove(file.id);
    }
  }

  /** Deals with the directories below `tree` that are on record and were not met. */
  forgetUnmet(tree: string): void {
    const { files, skipped } = this.catalogue;
    for (const directory of files.directories(tree)) {
      if (this.entered.has(directory) || this.away.some((folder) => isWithin(directory, folder))) continue;
      this.catalogue.surroundings.forget(directory);
      this.catalogue.unread.forget(directory);
      for (const { path } of skipped.inDirectory(directory)) skipped.remove(path);
      for (const file of files.inDirectory(directory)) {
        if (this.isOnAnotherDrive(file, directory)) files.markOffline(file.id);
        else files.remove(file.id);
      }
    }
  }

  deviceOf(folder: string): string | null {
    return this.entered.get(folder) ?? null;
  }

  /** Whether a missing file was on a drive that is mounted inside a library folder, and is not there now. */
  private isOnAnotherDrive(file: FileRecord, directory: string): boolean {
    if (this.roots.some(({ path, device }) => device === file.device && isWithin(directory, path))) return false;
    let nearest = directory;
    while (!this.entered.has(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
    return this.deviceOf(nearest) !== file.device;
  }
}

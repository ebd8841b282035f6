import { join } from 'node:path';
import type { SpaceName } from '../base/descriptor.ts';
import { Backlog } from './backlog.ts';
import { Database } from './database.ts';
import { FileListing } from './file-listing.ts';
import { Files } from './files.ts';
import { FolderTallies } from './folder-tallies.ts';
import { Folders } from './folders.ts';
import { Groups } from './groups.ts';
import { Marks } from './marks.ts';
import { Pictures } from './pictures.ts';
import { Settings } from './settings.ts';
import { SkippedFiles } from './skipped.ts';
import { StoredSpace } from './space.ts';
import { COPY_TABLES, SUBJECT_TABLES } from './space-tables.ts';
import { Standings } from './standings.ts';
import { Surroundings } from './surroundings.ts';
import { Unread } from './unread.ts';
import { Verdicts } from './verdicts.ts';

export interface Catalogue {
  db: Database;
  settings: Settings;
  folders: Folders;
  files: Files;
  listing: FileListing;
  surroundings: Surroundings;
  standings: Standings;
  backlog: Backlog;
  skipped: SkippedFiles;
  unread: Unread;
  pictures: Pictures;
  spaces: Record<SpaceName, StoredSpace>;
  verdicts: Verdicts;
  groups: Groups;
  tallies: FolderTallies;
  marks: Marks;
}

export function cataloguePath(libraryDirectory: string): string {
  return join(libraryDirectory, 'catalogue.sqlite');
}

/** Opens, and if need be creates or migrates, the catalogue of a library. */
export function openCatalogue(libraryDirectory: string): Catalogue {
  const db = new Database(cataloguePath(libraryDirectory));
  return {
    db,
    settings: new Settings(db),
    folders: new Folders(db),
    files: new Files(db),
    listing: new FileListing(db),
    surroundings: new Surroundings(db),
    standings: new Standings(db),
    backlog: new Backlog(db),
    skipped: new SkippedFiles(db),
    unread: new Unread(db),
    pictures: new Pictures(db),
    spaces: { copy: new StoredSpace(db, COPY_TABLES), subject: new StoredSpace(db, SUBJECT_TABLES) },
    verdicts: new Verdicts(db),
    groups: new Groups(db),
    tallies: new FolderTallies(db),
    marks: new Marks(db),
  };
}

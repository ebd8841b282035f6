import { join } from 'node:path';
import { Backlog } from './backlog.ts';
import { Database } from './database.ts';
import { Descriptors } from './descriptors.ts';
import { FileListing } from './file-listing.ts';
import { Files } from './files.ts';
import { Folders } from './folders.ts';
import { Groups } from './groups.ts';
import { IndexParts } from './index-parts.ts';
import { Marks } from './marks.ts';
import { Pictures } from './pictures.ts';
import { Settings } from './settings.ts';
import { SkippedFiles } from './skipped.ts';
import { Verdicts } from './verdicts.ts';

export interface Catalogue {
  db: Database;
  settings: Settings;
  folders: Folders;
  files: Files;
  listing: FileListing;
  backlog: Backlog;
  skipped: SkippedFiles;
  pictures: Pictures;
  descriptors: Descriptors;
  parts: IndexParts;
  verdicts: Verdicts;
  groups: Groups;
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
    backlog: new Backlog(db),
    skipped: new SkippedFiles(db),
    pictures: new Pictures(db),
    descriptors: new Descriptors(db),
    parts: new IndexParts(db),
    verdicts: new Verdicts(db),
    groups: new Groups(db),
    marks: new Marks(db),
  };
}

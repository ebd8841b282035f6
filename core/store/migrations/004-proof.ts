export const proof: string = `
  -- Symbolic links in the library, and the paths that they lead to.
  CREATE TABLE symlinks (path BLOB PRIMARY KEY, directory BLOB NOT NULL, target BLOB NOT NULL) STRICT;
  CREATE INDEX symlinks_by_directory ON symlinks (directory);
  CREATE INDEX symlinks_by_target ON symlinks (target);

  -- Of the files that may be a directory's index of captions; their text is read when it is needed.
  CREATE TABLE index_stamps (directory BLOB PRIMARY KEY, stamp TEXT NOT NULL) STRICT;

  -- What decides between two folders that hold the same photos.
  CREATE TABLE standings (
    path BLOB PRIMARY KEY,
    tended INTEGER NOT NULL,
    earliest INTEGER NOT NULL,
    latest INTEGER NOT NULL
  ) STRICT, WITHOUT ROWID;

  CREATE INDEX files_with_raw ON files (id) WHERE instr(companions, '"kind":"raw"');
  ALTER TABLE groups ADD COLUMN warning TEXT;
  ALTER TABLE members ADD COLUMN copy_of_companion BLOB;

  -- Catalogue 1 suggested files without proof, so nothing moves until all is judged again.
  INSERT OR IGNORE INTO stale SELECT picture FROM files JOIN groups ON keeper = id;
  INSERT INTO settings SELECT 'adviceOutdated', 'true' WHERE EXISTS (SELECT 1 FROM pictures);

  -- It also took some sound files for damaged, and missed the EXIF of some HEIC files.
  UPDATE skipped SET stamp = NULL;
  UPDATE pictures SET stage = 'undescribed'
    WHERE facts ->> 'damaged' OR (facts ->> 'format' = 'heic' AND facts ->> 'capturedAt' IS NULL);
`;

// Media are files that are compared by their bytes. Once hashed they are rows of `files` and `pictures`, so that groups,
// decisions and clean-ups treat them like photos. Until another file may be their twin, they wait in `unread`.
export const media: string = `
  -- Set for media alone: the hash of a small part of the bytes.
  ALTER TABLE pictures ADD COLUMN sample TEXT;
  ALTER TABLE files ADD COLUMN media TEXT;
  CREATE INDEX media_files ON files (media) WHERE media NOTNULL;
  CREATE INDEX media_pictures ON pictures (size) WHERE sample NOTNULL;
  DROP INDEX files_by_date;
  CREATE INDEX files_by_date ON files (taken, id, media) WHERE media ISNULL;
  CREATE INDEX photos_by_directory ON files (directory, id, media) WHERE media ISNULL;

  CREATE TRIGGER media_are_not_described BEFORE UPDATE OF stage, subject_stage ON pictures
  WHEN NEW.sample NOTNULL BEGIN
    SELECT RAISE(IGNORE);
  END;
  CREATE TRIGGER decoded_after_all AFTER UPDATE OF sample ON pictures WHEN OLD.sample NOTNULL AND NEW.sample ISNULL BEGIN
    UPDATE pictures SET subject_stage = 'undescribed' WHERE id = NEW.id;
    UPDATE files SET media = NULL WHERE picture = NEW.id;
  END;

  CREATE TABLE unread (
    path BLOB PRIMARY KEY,
    directory BLOB NOT NULL,
    kind TEXT NOT NULL,
    size INTEGER NOT NULL,
    state TEXT NOT NULL,
    sample TEXT,
    failed INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX unread_by_directory ON unread (directory);
  CREATE INDEX unread_by_size ON unread (size);
  CREATE TRIGGER file_was_read AFTER INSERT ON files BEGIN
    DELETE FROM unread WHERE path = NEW.path;
  END;

  -- How many files of each kind a directory has that are not looked at.
  CREATE TABLE passed_over (
    directory BLOB NOT NULL,
    kind TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (directory, kind)
  ) STRICT, WITHOUT ROWID;
`;

// Photos that a scan has listed and not yet entered. Groups are shown before then, and a folder that has such files
// must not pass for one that is wholly kept elsewhere.
export const unentered: string = `
  CREATE TABLE unentered (path BLOB PRIMARY KEY, directory BLOB NOT NULL, size INTEGER NOT NULL) STRICT, WITHOUT ROWID;
  CREATE INDEX unentered_by_directory ON unentered (directory);
  CREATE TRIGGER file_was_entered AFTER INSERT ON files BEGIN
    DELETE FROM unentered WHERE path = NEW.path;
  END;
  CREATE TRIGGER file_was_skipped AFTER INSERT ON skipped BEGIN
    DELETE FROM unentered WHERE path = NEW.path;
  END;
`;

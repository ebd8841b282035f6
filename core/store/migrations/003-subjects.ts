// The subject space, in tables like those of the copy space; and pictures that were read without a network.
export const subjects: string = `
  ALTER TABLE pictures ADD COLUMN subject_stage TEXT NOT NULL DEFAULT 'undescribed'
    CHECK (subject_stage IN ('undescribed', 'described', 'matched'));
  CREATE INDEX subjects_to_describe ON pictures (id) WHERE subject_stage = 'undescribed';
  CREATE INDEX subjects_to_match ON pictures (id) WHERE subject_stage = 'described';
  -- Whatever has a picture matched again does so in both spaces.
  CREATE TRIGGER match_subject_again AFTER UPDATE OF stage ON pictures
  WHEN NEW.stage = 'described' AND NEW.subject_stage = 'matched' BEGIN
    UPDATE pictures SET subject_stage = 'described' WHERE id = NEW.id;
  END;

  CREATE TABLE subject_descriptors (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    picture INTEGER NOT NULL REFERENCES pictures ON DELETE CASCADE,
    vector BLOB NOT NULL
  ) STRICT;
  CREATE INDEX subject_descriptors_by_picture ON subject_descriptors (picture);
  CREATE TABLE subject_codes (
    descriptor INTEGER PRIMARY KEY REFERENCES subject_descriptors ON DELETE CASCADE,
    pq BLOB NOT NULL,
    lattice BLOB NOT NULL
  ) STRICT;
  CREATE TABLE removed_subject_codes (position INTEGER PRIMARY KEY AUTOINCREMENT, descriptor INTEGER NOT NULL) STRICT;
  CREATE TRIGGER log_removed_subject_code AFTER DELETE ON subject_codes BEGIN
    INSERT INTO removed_subject_codes (descriptor) VALUES (OLD.descriptor);
  END;
  CREATE TABLE subject_index_parts (name TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;

  CREATE TABLE awaiting_model (picture INTEGER PRIMARY KEY REFERENCES pictures ON DELETE CASCADE) STRICT;
`;

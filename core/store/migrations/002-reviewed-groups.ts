export const reviewedGroups: string = `
  -- The groups of which every file has a mark that it is kept. Like the groups, it is worked out again from the marks.
  CREATE TABLE reviewed_groups (
    keeper INTEGER NOT NULL,
    kind TEXT NOT NULL,
    PRIMARY KEY (keeper, kind),
    FOREIGN KEY (keeper, kind) REFERENCES groups ON DELETE CASCADE
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX marks_by_path ON marks (path);
`;

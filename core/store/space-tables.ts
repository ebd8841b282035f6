// Where each descriptor space lies in the catalogue. The tables of the two have the same columns.

export interface SpaceTables {
  descriptors: string;
  codes: string;
  removals: string;
  parts: string;
  /** A column of `pictures`. */
  stage: string;
  /** A query for the pictures that are yet to get their descriptors. */
  lacking: string;
  /** Names of settings. */
  epoch: 'codeEpoch' | 'subjectEpoch';
  savedTree: 'savedTree' | 'savedSubjectTree';
}

export const COPY_TABLES: SpaceTables = {
  descriptors: 'descriptors',
  codes: 'codes',
  removals: 'removed_codes',
  parts: 'index_parts',
  stage: 'stage',
  lacking: "SELECT id FROM pictures WHERE stage = 'undescribed' UNION ALL SELECT picture FROM awaiting_model",
  epoch: 'codeEpoch',
  savedTree: 'savedTree',
};

export const SUBJECT_TABLES: SpaceTables = {
  descriptors: 'subject_descriptors',
  codes: 'subject_codes',
  removals: 'removed_subject_codes',
  parts: 'subject_index_parts',
  stage: 'subject_stage',
  lacking: "SELECT id FROM pictures WHERE subject_stage = 'undescribed'",
  epoch: 'subjectEpoch',
  savedTree: 'savedSubjectTree',
};

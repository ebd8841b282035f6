// What clean-up is asked and what it answers.

/** A file, and the sha256 that it had when it was compared. */
export interface KnownFile {
  path: string;
  hash: string;
}

export interface Removal extends KnownFile {
  /** The library folder that it is in. */
  root: string;
  /** The file that takes its place. */
  stays: KnownFile;
}

export interface FileOutcome {
  path: string;
  /** `refused`: a check said no. `failed`: the disk did. */
  outcome: 'planned' | 'held' | 'restored' | 'refused' | 'failed';
  reason: string;
}

export interface BatchResult {
  /** Null when nothing was moved. */
  batch: string | null;
  files: FileOutcome[];
}

export interface Batch {
  id: string;
  /** Milliseconds since 1970. */
  heldAt: number;
  files: number;
  bytes: number;
}

export interface HeldFile {
  /** Where it was. */
  path: string;
  heldAt: string;
  bytes: number;
  /** Null for a file that the journal does not know. */
  hash: string | null;
  /** Null for a companion, and for a file that the journal does not know. */
  copyOf: string | null;
}

export interface EmptyResult {
  /** Some files stayed because their drive has no trash. */
  needsConfirmation: boolean;
  files: { path: string; outcome: 'trashed' | 'deleted' | 'refused' | 'failed'; reason: string }[];
}

/** A check's "no" for one photo and its companions. The rest of the batch goes on. */
export class Refusal extends Error {
  override name = 'Refusal';
}

// What the caller may have to say against a file's going, beyond clean-up's own checks.
import type { Companion } from '../library/companions.ts';
import type { KnownFile } from './results.ts';

/** A file as it was seen just now. */
export interface JudgedFile extends KnownFile {
  /** Where it lies, which for a held file is not its `path`. */
  at: string;
  drive: string;
  /** Those that stay where they are. */
  companions: readonly Companion[];
}

/**
 * Why a file must not go in favour of another, as a sentence, or null. With `amongEquals`, it is reason enough that the
 * owner cared more for it.
 */
export type Judge = (
  file: JudgedFile,
  standIn: JudgedFile,
  options: { amongEquals: boolean },
) => Promise<string | null>;

export interface Guard {
  judge?: Judge;
  /** Read anew for each file, so a getter can protect a folder in mid-batch. */
  readonly protected: readonly string[];
}

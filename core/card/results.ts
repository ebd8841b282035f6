// What a check answers. A "card" is any folder that is checked against the library.

export type CheckStatus = 'present' | 'copy' | 'differs' | 'new' | 'unknown';

export interface Finding {
  status: CheckStatus;
  /** The library's file, and never one of the card. */
  match: string | null;
  reason: string;
}

export interface CheckedFile extends Finding {
  path: string;
  /** A system wrote it for itself, so nobody would miss it. */
  litter?: true;
}

export interface CheckResult {
  folders: string[];
  /** With an entry for each link and each subfolder that could not be read. */
  files: CheckedFile[];
  /** Whether there were files in each folder, and the library has all of them. */
  complete: boolean;
  summary: string;
}

export interface CopyResult {
  files: { path: string; outcome: 'copied' | 'present' | 'failed'; to: string | null; reason: string }[];
}

export function isInLibrary({ status }: Finding): boolean {
  return status === 'present' || status === 'copy';
}

/** Whether erasing the card would lose it, as far as is known. */
export function isMissed(file: CheckedFile): boolean {
  return !isInLibrary(file) && !file.litter;
}

// The one sentence that a check ends in.
import { type CheckedFile, type CheckResult, isInLibrary, isMissed } from './results.ts';

const figure = (count: number): string => count.toLocaleString('en');
const counted = (count: number): string => `${figure(count)} file${count === 1 ? '' : 's'}`;

/** `bare` are the checked folders with nothing in them but litter, as the place of a card that is not plugged in. */
export function summarise(
  files: readonly CheckedFile[],
  bare: readonly string[],
): Pick<CheckResult, 'complete' | 'summary'> {
  const [kept, missed] = [files.filter(isInLibrary).length, files.filter(isMissed)];
  const unknown = missed.filter(({ status }) => status === 'unknown').length;
  const [lacking, total] = [missed.length - unknown, kept + missed.length];
  const clauses = [
    lacking > 0 && `${figure(lacking)} of ${counted(total)} ${lacking === 1 ? 'is' : 'are'} not in your library`,
    unknown > 0 && `${figure(unknown)}${lacking > 0 ? ' more' : ` of ${counted(total)}`} could not be checked`,
    ...bare.map((folder) => `no files were found in ${folder}, so see that its drive is connected`),
  ].filter((clause) => clause !== false);
  if (clauses.length > 0) {
    const sentence = clauses.join(', and ');
    return { complete: false, summary: `${sentence[0].toUpperCase()}${sentence.slice(1)}.` };
  }
  const all = kept === 1 ? 'The one file is' : `All ${counted(kept)} are`;
  const litter = files.length > kept ? `, not counting ${counted(files.length - kept)} of the system’s own` : '';
  return { complete: true, summary: `${all} in your library${litter}.` };
}

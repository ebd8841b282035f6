// The rule for removal. A file stays, unless the file that would stay in its place is shown to have all that it has.
// No preference overrides this, and what is not known counts as something that would be lost.
import { basename } from 'node:path';
import type { Companion } from '../library/companions.ts';
import type { Verdict } from '../match/verdict.ts';
import { dateInName } from './care/names.ts';
import type { FileEvidence } from './evidence.ts';

export const IS_A_BACKUP = 'Its copy is on another drive, so one of them may be your backup.';

/**
 * What would be lost if `file` went and `standIn` stayed, as a sentence; null is the proof that nothing would.
 * `verdict` is of the first against the second, and is not needed for two files with the same bytes.
 */
export function lossOf(file: FileEvidence, standIn: FileEvidence, verdict: Verdict | null): string | null {
  const identical = file.hash === standIn.hash;
  return (identical ? null : lossInside(file, standIn, verdict)) ?? lossBeside(file, standIn);
}

/** The part of `lossOf` that does not depend on what the files hold. */
export function lossBeside(file: FileEvidence, standIn: FileEvidence): string | null {
  return lossAround(file, standIn) ?? lossOfBackup(file, standIn);
}

function lossInside(
  { facts: own }: FileEvidence,
  { facts: other }: FileEvidence,
  verdict: Verdict | null,
): string | null {
  if (verdict?.relation !== 'copy' || verdict.a.alone === undefined) return 'It is not known to be a copy.';
  if (own.format === 'raw') return 'It is a RAW file.';
  if (other.damaged || verdict.b.changes.includes('damaged')) return 'The other file is damaged.';

  if (verdict.a.alone.length > 0) return `Only this file has ${listed(verdict.a.alone)}.`;
  if (own.frames > 1) return 'It has several frames.';
  if (own.transparent && !other.transparent) return 'Only this file has transparency.';
  if (own.bitDepth > Math.max(8, other.bitDepth)) return 'It has more colour depth.';

  if (verdict.samePixels) return null;
  if (verdict.a.lesser && !verdict.a.richer) return null;
  if (verdict.a.lesser) return 'It was made from the other, but may have detail of its own.';
  if (verdict.b.lesser) return verdict.a.richer ? 'It has more detail.' : 'The other file was made from it.';
  return 'It is not known which of the two was made from the other, so both stay.';
}

function lossAround(file: FileEvidence, standIn: FileEvidence): string | null {
  const companion = file.companions.find((own) => !standIn.companions.some((other) => areEqual(own, other)));
  if (companion) {
    return `It has a ${companion.kind === 'raw' ? 'RAW file' : companion.kind} of its own, ${basename(companion.path)}.`;
  }
  const said = file.annotations.filter(
    ({ key }) => key === null || !standIn.annotations.some((other) => other.key === key),
  );
  if (said.length > 0) return `Only this file has ${listed(said.map(({ what }) => what))}.`;

  const link = file.linkedFrom.find((path) => !standIn.linkedFrom.includes(path));
  if (link) return `The link ${link} points at it.`;

  const [date, otherDate] = [dateInName(file.path), dateInName(standIn.path)];
  const isDated = standIn.facts.capturedAt !== null || (otherDate !== null && (otherDate.toTheDay || !date?.toTheDay));
  return date && !isDated ? `Only this file has a date, “${date.text}”, in its name.` : null;
}

/** Protecting a folder does not make it the home, since people protect their backups. */
function lossOfBackup(file: FileEvidence, standIn: FileEvidence): string | null {
  if (file.drive === standIn.drive) return null;
  if (file.atHome) return 'It is in a preferred folder, and its copy is on another drive.';
  return standIn.atHome ? null : IS_A_BACKUP;
}

function areEqual(one: Companion, other: Companion): boolean {
  return one.path === other.path || (one.hash !== null && one.hash === other.hash);
}

const MOST_LISTED = 3;

function listed(things: readonly string[]): string {
  const named = things.length > MOST_LISTED ? [...things.slice(0, MOST_LISTED), 'more'] : things;
  return new Intl.ListFormat('en-GB').format(named);
}

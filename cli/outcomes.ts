import type { Command } from 'commander';
import { report } from './output.ts';

interface Outcomes {
  files: { path: string; outcome: string; reason: string }[];
}

/** Prints what became of each file and a closing line. A file that was refused or failed makes the exit status 1. */
export function reportOutcomes(command: Command, result: Outcomes, closing: string | string[]): void {
  const { files } = result;
  report(command, result, () => [
    ...files.map(({ path, outcome, reason }) => `${outcome.padEnd(8)}  ${path}  (${reason})`),
    ...[closing].flat(),
  ]);
  const left = files.filter(({ outcome }) => outcome === 'refused' || outcome === 'failed').length;
  if (left === 0) return;
  process.stderr.write(`${left} of ${files.length} files cannot be moved; see the reason beside each.\n`);
  process.exitCode = 1;
}

export function countOutcome({ files }: Outcomes, ...outcomes: string[]): number {
  return files.filter((file) => outcomes.includes(file.outcome)).length;
}

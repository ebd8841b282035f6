// The best time of each run on one folder, and ratios between them.
import type { Measured } from './measure.ts';

const COLUMNS = [
  'run',
  'seconds',
  'files a second',
  'processor seconds',
  'KB read a file',
  'peak PSS, MB',
  'peak RSS, MB',
];

const figure = (value: number | undefined, unit: number, digits: number): string =>
  value === undefined ? '' : (value / unit).toFixed(digits);

export class Table {
  private readonly best = new Map<string, Measured>();

  keep(name: string, run: Measured): void {
    if (run.seconds < (this.best.get(name)?.seconds ?? Number.POSITIVE_INFINITY)) this.best.set(name, run);
  }

  get(name: string): Measured | undefined {
    return this.best.get(name);
  }

  toText(files: number): string {
    const rows = [...this.best].map(([name, { seconds, processorSeconds, bytesRead, peak }]) => [
      ...[name, figure(seconds, 1, 2), figure(files, seconds, 1), figure(processorSeconds, 1, 2)],
      ...[figure(bytesRead, 1e3 * files, 0), figure(peak?.pss, 1e6, 0), figure(peak?.rss, 1e6, 0)],
    ]);
    return [COLUMNS, COLUMNS.map(() => '---'), ...rows].map((cells) => `|${cells.join('|')}|`).join('\n');
  }
}

/** As in "2.10 times as fast (1.95 by processor time)". Undefined where either did not run. */
export function ratioOf(
  ours: Measured | undefined,
  peer: Measured | undefined,
  as: 'fast' | 'long',
): string | undefined {
  if (!ours || !peer) return undefined;
  const [above, below] = as === 'long' ? [ours, peer] : [peer, ours];
  const byProcessor =
    above.processorSeconds && below.processorSeconds
      ? ` (${figure(above.processorSeconds, below.processorSeconds, 2)} by processor time)`
      : '';
  return `${figure(above.seconds, below.seconds, 2)} times as ${as}${byProcessor}`;
}

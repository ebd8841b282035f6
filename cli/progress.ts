import { type Measured, Meter } from '../core/base/progress.ts';
import { printable } from './output.ts';

const BAR_WIDTH = 20;
const TERMINAL_MILLISECONDS = 100;
const LOG_MILLISECONDS = 5000;

export function duration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export function progressLine({ stage, done, total, perSecond, secondsLeft }: Measured, withBar: boolean): string {
  const filled = Math.round(BAR_WIDTH * Math.min(done / total, 1));
  // A download counts bytes.
  const [unit, scale] = stage === 'downloading' ? [' MB', 1e6] : ['', 1];
  const [amount, rate] = [(count: number) => Math.floor(count / scale), perSecond / scale];
  const parts = [
    stage[0].toUpperCase() + stage.slice(1),
    withBar && total > 0 && '█'.repeat(filled) + '░'.repeat(BAR_WIDTH - filled),
    total > 0 ? `${amount(done)}/${amount(total)}${unit}` : done > 0 && `${amount(done)}${unit}`,
    rate > 0 && `${rate.toFixed(rate < 10 ? 1 : 0)}${unit}/s`,
    secondsLeft !== null && `${duration(secondsLeft)} left`,
  ];
  return parts.filter(Boolean).join('  ');
}

/** Progress on standard error: a bar on a terminal, an occasional line otherwise. */
export class ProgressPrinter {
  private readonly meter = new Meter();
  private readonly onTerminal = process.stderr.isTTY === true;
  private printedAt = performance.now();

  update(stage: string, done: number, total: number): void {
    const measured = this.meter.measure(stage, done, total);
    if (performance.now() - this.printedAt < (this.onTerminal ? TERMINAL_MILLISECONDS : LOG_MILLISECONDS)) return;
    this.printedAt = performance.now();
    const line = progressLine(measured, this.onTerminal);
    process.stderr.write(
      this.onTerminal ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`,
    );
  }

  note(text: string): void {
    this.clear();
    process.stderr.write(`${printable(text)}\n`);
  }

  clear(): void {
    if (this.onTerminal) process.stderr.write('\r\x1b[K');
  }
}

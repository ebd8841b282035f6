// Runs a program, and measures it together with its children. Only Linux tells more than the time.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { LookalikeError } from '../../core/base/errors.ts';

export interface Measured {
  seconds: number;
  /** User and system time. */
  processorSeconds?: number;
  /** All that `read` calls returned: the photos, and also modules, weights, the catalogue and pipes. */
  bytesRead?: number;
  /** The highest sums over all processes, in bytes. A shared page counts once in `pss`, and for each in `rss`. */
  peak?: { pss: number; rss: number };
}

const HAS_PROC = process.platform === 'linux';
const SAMPLE_MILLISECONDS = 50;
/** PSS takes the kernel milliseconds to add up, so it is read only when RSS has grown by this factor. */
const GROWTH = 1.02;
const TICKS_A_SECOND = 100;
/** A shell's accounts include those of the children that it has waited for. */
const ACCOUNTING = '"$@"; status=$?; cat /proc/$$/stat /proc/$$/io >&3; exit $status';

/** Empty for a process that has ended. */
function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'utf8');
  } catch {
    return '';
  }
}

function descendantsOf(pid: number): number[] {
  const children = (procFile(pid, `task/${pid}/children`).match(/\d+/g) ?? []).map(Number);
  return children.flatMap((child) => [child, ...descendantsOf(child)]);
}

const fieldOf = (table: string, name: string): number =>
  Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(table)?.[1] ?? 0);

function watchMemory(root: number): Disposable & { peak: { pss: number; rss: number } } {
  const peak = { pss: 0, rss: 0 };
  let rssAtLastPss = 0;
  const timer = setInterval(() => {
    const pids = descendantsOf(root);
    const total = (file: string, name: string) =>
      1024 * pids.reduce((sum, pid) => sum + fieldOf(procFile(pid, file), name), 0);
    const rss = total('status', 'VmRSS');
    peak.rss = Math.max(peak.rss, rss);
    if (rss <= rssAtLastPss * GROWTH) return;
    rssAtLastPss = rss;
    peak.pss = Math.max(peak.pss, total('smaps_rollup', 'Pss'));
  }, SAMPLE_MILLISECONDS);
  return { peak, [Symbol.dispose]: () => clearInterval(timer) };
}

/** From the start of the process to its end. */
export async function measure(command: string[], env = process.env): Promise<Measured & { stdout: string }> {
  const [program, ...args] = HAS_PROC ? ['sh', '-c', ACCOUNTING, 'sh', ...command] : command;
  const start = performance.now();
  const child = spawn(program, args, { env, stdio: ['ignore', 'pipe', 'pipe', 'pipe'] });
  using memory = HAS_PROC && child.pid ? watchMemory(child.pid) : null;
  const ended = new Promise((resolve, reject) => child.on('exit', resolve).on('error', reject));
  const outputs = child.stdio.slice(1).map((stream) => text(stream as Readable));
  const status = await ended;
  const seconds = (performance.now() - start) / 1000;
  const [stdout, stderr, accounts] = await Promise.all(outputs);
  if (status !== 0) throw new LookalikeError(`${command.join(' ')} failed: ${stderr.trim().split('\n').at(-1)}`);
  if (!memory) return { seconds, stdout };
  // cutime and cstime, fields 16 and 17 in proc_pid_stat(5).
  const [user, system] = accounts.split(' ').slice(15, 17).map(Number);
  const processorSeconds = (user + system) / TICKS_A_SECOND;
  return { seconds, stdout, processorSeconds, bytesRead: fieldOf(accounts, 'rchar'), peak: memory.peak };
}

/** Programs that ran side by side. Their peaks need not have met, so the sum is a bound. */
export function together(runs: Measured[]): Measured {
  const seconds = Math.max(...runs.map((run) => run.seconds));
  const sum = (of: (run: Measured) => number | undefined) => runs.reduce((total, run) => total + (of(run) ?? 0), 0);
  if (!HAS_PROC) return { seconds };
  return {
    seconds,
    processorSeconds: sum((run) => run.processorSeconds),
    bytesRead: sum((run) => run.bytesRead),
    peak: { pss: sum((run) => run.peak?.pss), rss: sum((run) => run.peak?.rss) },
  };
}

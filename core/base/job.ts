import { setImmediate } from 'node:timers/promises';
import type { Stage } from './progress.ts';

/** Tells the user what is no failure. A `passing` note, such as that a scan is waiting, is over when that work ends. */
export type Note = (text: string, passing?: boolean) => void;

/** How a caller follows and steers long work. */
export interface Job {
  signal?: AbortSignal;
  onProgress?: (stage: Stage, done: number, total: number) => void;
  /** Awaited between steps; the work stands still until it resolves. */
  whilePaused?: () => Promise<void>;
}

/** Long work lets requests in this often. */
const SLICE_MILLISECONDS = 10;
let sliceStart = 0;

/** Called between steps: stops for an abort, waits out a pause, and keeps the engine responsive. */
export async function checkpoint(job: Job): Promise<void> {
  await job.whilePaused?.();
  if (performance.now() - sliceStart > SLICE_MILLISECONDS) {
    await setImmediate();
    sliceStart = performance.now();
  }
  job.signal?.throwIfAborted();
}

/** Works on `width` items at a time. After a failure no more are started, and it is thrown once the rest have ended. */
export async function eachConcurrently<Item>(
  items: Iterable<Item>,
  width: number,
  job: Job,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const iterator = items[Symbol.iterator]();
  const failures: unknown[] = [];
  async function lane(): Promise<void> {
    try {
      for (let next = iterator.next(); !next.done && failures.length === 0; next = iterator.next()) {
        await checkpoint(job);
        await work(next.value);
      }
    } catch (error) {
      failures.push(error);
    }
  }
  await Promise.all(Array.from({ length: width }, lane));
  if (failures.length > 0) throw failures[0];
}

// The worker's side of the protocol.
import { type Failure, GO_ON, type Report } from './protocol.ts';

/** Resolves once the report has left, so that a crash afterwards cannot take it along. */
export function report(message: Report): Promise<void> {
  return new Promise((resolve) => process.send?.(message, () => resolve()));
}

/** Does tasks one at a time. `accept` sees each as it arrives, so that it can read ahead, and returns the work itself. */
export function serve<Task>(
  accept: (task: Task) => () => Promise<unknown>,
  explain: (error: unknown) => Failure,
): void {
  let queue: Promise<unknown> = Promise.resolve();
  process.on('message', (task: Task) => {
    if (task === GO_ON) return;
    queue = queue.then(accept(task)).then(
      (result) => report({ result }),
      (error: unknown) => report({ failure: explain(error) }),
    );
  });
  // An ordinary exit would wait for native code that hangs.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}

// A real worker that fails on files whose names ask for it: `crash-decoding`, `hang-reading`, `crash-once-decoding`.
import { existsSync, writeFileSync } from 'node:fs';

const paths: string[] = [];
const send = process.send.bind(process);

function misbehave(path: string, step: string): void {
  if (path.includes(`hang-${step}`)) {
    writeFileSync(`${path}.hangs`, '');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  }
  const isFirstTry = path.includes(`crash-once-${step}`) && !existsSync(`${path}.tried`);
  if (isFirstTry) writeFileSync(`${path}.tried`, '');
  if (isFirstTry || path.includes(`crash-${step}`)) process.kill(process.pid, 'SIGKILL');
}

// The real listener is added first, so that it misses no task while it loads.
await import('../../core/engine/processes/photo-worker.ts');
process.prependListener('message', (task: { source?: { path?: string } }) => paths.push(task.source?.path ?? ''));
process.send = (report: object, done: () => void) =>
  send(report, () => {
    if ('step' in report) misbehave(paths[0], String(report.step));
    else if (!('note' in report)) paths.shift();
    done();
  });

// Everything that changes the library goes through here: one step at a time, in the order asked, and undoable.
import { UnreachableError } from '../engine/client.ts';
import { refresh } from '../engine/queries.ts';
import { createStore } from './store.ts';
import { say } from './toast.ts';

export type Work = () => Promise<Step | null>;

export interface Step {
  /** What happened, as a sentence without its full stop. */
  did: string;
  /** The screen shows the change plainly enough. */
  quiet?: boolean;
  /** May return what to say instead of the usual. */
  undo?: () => Promise<unknown>;
  /** Without it, the work that made the step is done again. */
  redo?: Work;
  /** Why there is no undo, for somebody who tries. It keeps Ctrl-Z from silently taking back an earlier step. */
  final?: string;
}

const done: { step: Step; again: Work }[] = [];
const undone: Work[] = [];
let queue: Promise<void> = Promise.resolve();
/** How many steps are queued or under way. */
export const waiting = createStore(0);

function enqueue(work: () => Promise<void>): Promise<void> {
  waiting.set(waiting.get() + 1);
  queue = queue.then(async () => {
    await work().catch((error: Error) => say(error.message, 'error'));
    waiting.set(waiting.get() - 1);
    // Reloading between queued steps would show their selections flickering back.
    if (waiting.get() === 0) await refresh();
  });
  return queue;
}

async function take(work: Work): Promise<Step | null> {
  const step = await work();
  if (step?.undo || step?.final) done.push({ step, again: step.redo ?? work });
  return step;
}

/** Never rejects: a failure is shown to the user. Resolves once the screen has been reloaded. */
export function perform(work: Work): Promise<void> {
  return enqueue(async () => {
    const step = await take(work);
    if (step?.undo || step?.final) undone.length = 0;
    if (step && !step.quiet) say(step.did, step.undo ? 'undoable' : 'note');
  });
}

/** A refusal is final, but a step that never reached the engine can be tried again. */
function unlessUnreached<Entry>(stack: Entry[], entry: Entry): (error: unknown) => never {
  return (error) => {
    if (error instanceof UnreachableError) stack.push(entry);
    throw error;
  };
}

export function undoLastStep(): Promise<void> {
  return enqueue(async () => {
    const entry = done.pop();
    if (!entry?.step.undo) return say(entry?.step.final ?? 'Nothing to undo');
    const result = await entry.step.undo().catch(unlessUnreached(done, entry));
    undone.push(entry.again);
    say(typeof result === 'string' ? result : `Undone: ${entry.step.did}`, 'redoable');
  });
}

export function redoLastStep(): Promise<void> {
  return enqueue(async () => {
    const work = undone.pop();
    if (!work) return say('Nothing to redo');
    const step = await take(work).catch(unlessUnreached(undone, work));
    if (step) say(step.did, step.undo ? 'undoable' : 'note');
  });
}

// Has the pixels of each new picture compared with those of its candidates.

import { eachConcurrently, type Job } from '../../base/job.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { Pair } from '../../store/verdicts.ts';
import { Crowds } from '../grouping/crowds.ts';
import { pairOf, type Verifier } from '../grouping/verifier.ts';
import { LookAlikes } from './look-alikes.ts';

const QUEUE_DEPTH = 4;

/** Each picture once, those on the stack first: its versions follow it while the workers still hold their pixels. */
function* candidatesFirst(pictures: number[], stack: number[]): Generator<number> {
  const left = new Set(pictures);
  for (const picture of left) {
    for (let next: number | undefined = picture; next !== undefined; next = stack.pop()) {
      if (left.delete(next)) yield next;
    }
  }
}

/** Those of `pairs` that got no answer, and those that waited for a file which can now be read. */
export async function askAgain(
  { verdicts, files }: Catalogue,
  verifier: Verifier,
  pairs: Pair[],
  job: Job,
): Promise<void> {
  const due = pairs.filter((pair) => verdicts.get(pair) === null || pair.every((picture) => files.onlinePath(picture)));
  if (due.length === 0) return;
  await eachConcurrently(due, verifier.width * QUEUE_DEPTH, job, ([one, other]) =>
    verifier.verifyAndStore(one, [other]),
  );
}

export async function matchNewPictures(
  catalogue: Catalogue,
  space: Space,
  verifier: Verifier,
  job: Job,
): Promise<void> {
  const { db, verdicts } = catalogue;
  const waiting = space.storage.unmatched();
  if (waiting.length === 0) return;

  const [ask, open, asked] = [
    await space.candidates(waiting, job),
    new Set(waiting),
    new Map<number, Promise<number[]>>(),
  ];
  const candidatesOf = async (picture: number): Promise<number[]> => {
    if (open.has(picture) && !asked.has(picture)) asked.set(picture, ask(picture));
    return asked.get(picture) ?? [];
  };
  const crowds = new Crowds(catalogue, verifier, job);
  const lookAlikes = new LookAlikes(catalogue, space, crowds, candidatesOf);
  const underWay = new Set<string>();
  const next: number[] = [];

  await eachConcurrently(candidatesFirst(waiting, next), verifier.width * QUEUE_DEPTH, job, async (picture) => {
    const key = (other: number): string => pairOf(picture, other).join();
    const candidates = await candidatesOf(picture);
    next.push(...candidates.toReversed());
    await lookAlikes.gatherAround(picture);
    const fresh = candidates.filter(
      (other) => !underWay.has(key(other)) && verdicts.get(pairOf(picture, other)) === undefined,
    );
    const { spared = [], due = [] } = Object.groupBy(fresh, (other) =>
      crowds.areTogether(picture, other) ? 'spared' : 'due',
    );
    for (const other of due) underWay.add(key(other));
    if (due.length > 0) await verifier.verifyAndStore(picture, due);
    for (const other of due) underWay.delete(key(other));
    db.transaction(() => {
      for (const other of spared) verdicts.putDeferred(pairOf(picture, other));
      space.storage.markMatched(picture);
    });
    open.delete(picture);
    asked.delete(picture);
    job.onProgress?.('matching', waiting.length - open.size, waiting.length);
  });
}

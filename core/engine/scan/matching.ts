// Has the pixels of each new picture compared with those of its candidates.

import { eachConcurrently, type Job } from '../../base/job.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { Pair } from '../../store/verdicts.ts';
import { pairOf, type Verifier } from '../grouping/verifier.ts';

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
  { verdicts }: Catalogue,
  space: Space,
  verifier: Verifier,
  job: Job,
): Promise<void> {
  const waiting = space.storage.unmatched();
  if (waiting.length === 0) return;

  const width = verifier.width * QUEUE_DEPTH;
  const candidatesOf = await space.candidates(waiting, job);
  const underWay = new Set<string>();
  const next: number[] = [];
  let done = 0;
  await eachConcurrently(candidatesFirst(waiting, next), width, job, async (picture) => {
    const key = (other: number): string => pairOf(picture, other).join();
    const candidates = await candidatesOf(picture);
    next.push(...candidates.toReversed());
    const fresh = candidates.filter(
      (other) => !underWay.has(key(other)) && verdicts.get(pairOf(picture, other)) === undefined,
    );
    for (const other of fresh) underWay.add(key(other));
    if (fresh.length > 0) await verifier.verifyAndStore(picture, fresh);
    for (const other of fresh) underWay.delete(key(other));
    space.storage.markMatched(picture);
    job.onProgress?.('matching', ++done, waiting.length);
  });
}

// Asks the index which pictures are worth comparing with each new one.

import type { Job } from '../base/job.ts';

/** Pictures asked about at once. More would cost less each, but keep the engine from its requests for longer. */
export const BATCH = 64;
/** Exact search reads every descriptor for each batch, and takes in requests on the way. */
export const EXACT_BATCH = 2048;

export type CandidatesOf = (picture: number) => Promise<number[]>;
type Ask = (batch: number[]) => Promise<number[][]>;

interface Answer {
  batch: Promise<number[][]>;
  at: number;
}

/**
 * Returns a function that gives the candidates of each of `pictures`, once and in any order. With a picture that it
 * has no answer for, it asks about the next in line too.
 */
export function candidateFinder(pictures: number[], ask: Ask): CandidatesOf {
  let inLine = 0;
  /** Asked about before the line came to them. */
  const early = new Set<number>();
  const answers = new Map<number, Answer>();

  function askAround(picture: number): Answer {
    early.add(picture);
    const asked = [picture];
    // Pictures out of turn must not make the answers pile up.
    for (; answers.size < BATCH && asked.length < BATCH && inLine < pictures.length; inLine++)
      if (!early.delete(pictures[inLine])) asked.push(pictures[inLine]);
    const batch = ask(asked);
    for (const [at, each] of asked.entries()) answers.set(each, { batch, at });
    return { batch, at: 0 };
  }

  return async (picture) => {
    const { batch, at } = answers.get(picture) ?? askAround(picture);
    answers.delete(picture);
    return (await batch)[at];
  };
}

/** As `candidateFinder`, with every answer found beforehand, since a picture out of turn would cost a whole search. */
export async function candidatesInAdvance(pictures: number[], ask: Ask, job: Job): Promise<CandidatesOf> {
  const answers = new Map<number, number[]>();
  for (let start = 0; start < pictures.length; start += EXACT_BATCH) {
    job.onProgress?.('indexing', start, pictures.length);
    const batch = pictures.slice(start, start + EXACT_BATCH);
    for (const [at, candidates] of (await ask(batch)).entries()) answers.set(batch[at], candidates);
  }
  return async (picture) => answers.get(picture) ?? [];
}

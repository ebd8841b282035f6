// Asks the index which pictures are worth comparing with each new one.

import { dot } from '../index/linear/vectors.ts';
import { chooseCandidates, NEIGHBOURS, type Thresholds } from './candidates.ts';
import type { Indexes, Neighbour } from './indexes/indexes.ts';
import type { Storage } from './storage.ts';
import { unitVector } from './vectors.ts';

/** Pictures asked about at once. More would cost less each, but keep the engine from its requests for longer. */
const BATCH = 64;

interface Answer {
  batch: Promise<number[][]>;
  at: number;
}

export async function candidatesOfEach(
  { descriptors }: Storage,
  indexes: Indexes,
  thresholds: Thresholds,
  pictures: number[],
): Promise<number[][]> {
  const descriptorsOf = (id: number) => descriptors.ofPicture(id).map(unitVector);
  const likeness = (one: Neighbour, other: Neighbour): number => {
    const [[first], [second]] = [descriptorsOf(one.picture), descriptorsOf(other.picture)];
    return first && second ? dot(first, second) : 0;
  };
  const nearest = await indexes.nearestToEach(pictures.map(descriptorsOf), 'tree-pq', NEIGHBOURS + 1);
  return nearest.map((neighbours, at) => {
    const others = neighbours.filter(({ picture }) => picture !== pictures[at]);
    return chooseCandidates(others, thresholds, likeness).map(({ picture }) => picture);
  });
}

/**
 * Returns a function that gives the candidates of each of `pictures`, once and in any order. With a picture that it
 * has no answer for, it asks about the next in line too.
 */
export function candidateFinder(
  pictures: number[],
  ask: (batch: number[]) => Promise<number[][]>,
): (picture: number) => Promise<number[]> {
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

// Asks the index which pictures are worth comparing with each new one.
import { dot } from '../../index/linear/vectors.ts';
import { chooseCandidates, NEIGHBOURS } from '../../match/candidates.ts';
import type { Context } from '../context.ts';
import type { Neighbour } from '../search/indexes.ts';
import { unitVector } from '../search/vectors.ts';

/** Pictures asked about at once. More would cost less each, but keep the engine from its requests for longer. */
const BATCH = 64;

async function candidatesOfEach({ catalogue, indexes, model }: Context, pictures: number[]): Promise<number[][]> {
  const descriptorsOf = (id: number) => catalogue.descriptors.ofPicture(id).map(unitVector);
  const likeness = (one: Neighbour, other: Neighbour): number => {
    const [[first], [second]] = [descriptorsOf(one.picture), descriptorsOf(other.picture)];
    return first && second ? dot(first, second) : 0;
  };
  const nearest = await indexes.nearestToEach(pictures.map(descriptorsOf), 'tree-pq', NEIGHBOURS + 1);
  return nearest.map((neighbours, at) => {
    const others = neighbours.filter(({ picture }) => picture !== pictures[at]);
    return chooseCandidates(others, model.spec.thresholds, likeness).map(({ picture }) => picture);
  });
}

/**
 * Returns a function that gives the candidates of each of `pictures`, once and in any order. With a picture that it
 * has no answer for, it asks about the next in line too.
 */
export function candidateFinder(context: Context, pictures: number[]): (picture: number) => Promise<number[]> {
  const unasked = new Set(pictures);
  const line = unasked.values();
  const answers = new Map<number, { batch: Promise<number[][]>; at: number }>();

  function askAround(picture: number): { batch: Promise<number[][]>; at: number } {
    unasked.delete(picture);
    // Pictures out of turn must not make the answers pile up.
    const ahead = answers.size < BATCH ? [...line.take(BATCH - 1)] : [];
    const batch = candidatesOfEach(context, [picture, ...ahead]);
    for (const [at, next] of ahead.entries()) {
      unasked.delete(next);
      answers.set(next, { batch, at: at + 1 });
    }
    return { batch, at: 0 };
  }

  return async (picture) => {
    const { batch, at } = answers.get(picture) ?? askAround(picture);
    answers.delete(picture);
    return (await batch)[at];
  };
}

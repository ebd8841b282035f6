// Joins the rules of candidates.ts to the descriptors that they need.
import { dot } from '../index/linear/vectors.ts';
import { chooseByBothSpaces, chooseCandidates, NEIGHBOURS, SUBJECT_NEIGHBOURS, type Thresholds } from './candidates.ts';
import type { Neighbour } from './indexes/neighbours.ts';

export interface Chooser {
  /** How many neighbours to ask the index for. */
  neighbours: number;
  choose(picture: number, neighbours: Neighbour[]): Neighbour[];
}

interface Vectors {
  spec(): { thresholds: Thresholds };
  vectorsOf(picture: number): Float32Array[];
  scoreOf(picture: number, queries: Float32Array[]): number | undefined;
}

export function byOneSpace(space: Vectors): Chooser {
  const { thresholds } = space.spec();
  const likeness = (one: Neighbour, other: Neighbour): number => {
    const [[first], [second]] = [space.vectorsOf(one.picture), space.vectorsOf(other.picture)];
    return first && second ? dot(first, second) : 0;
  };
  return { neighbours: NEIGHBOURS, choose: (_, neighbours) => chooseCandidates(neighbours, thresholds, likeness) };
}

export function byBothSpaces(subjects: Vectors, copies: Vectors): Chooser {
  const thresholds = { subject: subjects.spec().thresholds, copy: copies.spec().thresholds };
  function choose(picture: number, neighbours: Neighbour[]): Neighbour[] {
    const queries = copies.vectorsOf(picture);
    const scored = neighbours.map(({ picture, score }) => ({
      picture,
      subject: score,
      copy: copies.scoreOf(picture, queries) ?? score,
    }));
    return chooseByBothSpaces(scored, thresholds);
  }
  return { neighbours: SUBJECT_NEIGHBOURS, choose };
}

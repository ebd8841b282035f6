import { expect, it } from 'vitest';
import { chooseByBothSpaces, chooseCandidates, NEIGHBOURS } from '../../../core/retrieval/candidates.ts';

const THRESHOLDS = { candidate: 0.65, floor: 0.2 };
const chosen = (scores: number[], likeness = 0) =>
  chooseCandidates(
    scores.map((score, picture) => ({ picture, score })),
    THRESHOLDS,
    () => likeness,
  ).map(({ picture }) => picture);
const crowd = (score: number): number[] => Array(NEIGHBOURS + 5).fill(score);

it('takes close neighbours, the closest first, up to a limit', () => {
  expect(chosen([0.7, 0.9, 0.1])).toEqual([1, 0]);
  expect(chosen(crowd(0.7))).toHaveLength(NEIGHBOURS);
});

it('takes a picture once, though both of its descriptors are near', () => {
  const twice = [0.7, 0.9].map((score) => ({ picture: 1, score }));
  expect(chooseCandidates(twice, THRESHOLDS)).toEqual([{ picture: 1, score: 0.9 }]);
});

it('takes a distant neighbour that stands out, down to the floor', () => {
  expect(chosen([0.25, 0.19, ...crowd(0.1)])).toEqual([0]);
  expect(chosen([0.6, 0.52, ...crowd(0.5)])).toEqual([0]);
});

it('takes a few of a crowd only if they are all one photo', () => {
  expect(chosen(crowd(0.5), 0.5)).toEqual([]);
  expect(chosen(crowd(0.5), 0.95)).toEqual([0, 1, 2]);
});

const chosenByBoth = (...cosines: [copy: number, subject: number][]) =>
  chooseByBothSpaces(
    cosines.map(([copy, subject], picture) => ({ picture, copy, subject })),
    { copy: { candidate: 0.8, floor: 0.3 }, subject: { candidate: 0.9, floor: 0.5 } },
  ).map(({ picture }) => picture);

it('in the deep pass, takes what is fairly close in both spaces before what only shares a subject', () => {
  expect(chosenByBoth(...Array(12).fill([0, 0.7]), [0.5, 0.5])).toEqual([12]);
});

it('in the deep pass, takes the first five of a crowd, and more where they stand out', () => {
  expect(chosenByBoth(...Array(12).fill([0.6, 0.7]))).toEqual([0, 1, 2, 3, 4]);
  expect(chosenByBoth(...Array(7).fill([0.8, 0.8]), ...Array(5).fill([0.6, 0.7]))).toHaveLength(7);
});

it('in the deep pass, takes the nearest subject though its copy descriptor is far', () => {
  expect(chosenByBoth(...Array(12).fill([0.7, 0.7]), [0.4, 0.85])).toContain(12);
});

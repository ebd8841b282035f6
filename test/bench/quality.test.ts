import { expect, it } from 'vitest';
import type { Planted } from '../../bench/quality/edit-library.ts';
import { averagePrecision, scoreGroups } from '../../bench/quality/score.ts';
import { editTargets, quickTargets } from '../../bench/quality/targets.ts';

const planted: Planted[] = [
  { path: 'original', family: 0, kind: 'original' },
  { path: 'small', family: 0, kind: 'resize' },
  { path: 'mirror', family: 0, kind: 'mirror' },
  { path: 'other', family: 1, kind: 'unrelated' },
];
const missedBy = (...groups: [string, string?][][]) => {
  const listed = groups.map((group) => group.map(([path, copyOf]) => ({ path, copyOf })));
  return editTargets(scoreGroups(planted, listed), 'photos').flatMap(({ name, met }) => (met ? [] : [name]));
};

it('meets every target with the right groups, and misses one for each kind of mistake', () => {
  expect(missedBy([['original'], ['small', 'original'], ['mirror']])).toEqual([]);
  expect(missedBy([['original'], ['small', 'original']])).toEqual(['99% of all copies found', '90% of mirror found']);
  expect(missedBy([['original'], ['small', 'original'], ['mirror'], ['other']])).toEqual(['no wrong file']);
  expect(missedBy([['original'], ['small', 'original'], ['mirror', 'original']])).toEqual(['no edit suggested']);
  expect(missedBy([['small'], ['original', 'small'], ['mirror']])).toEqual([
    '90% of plain copies suggested',
    'the original suggested in at most 1% of groups',
  ]);
});

it('holds the quick pass to every plain copy', () => {
  const missed = (...group: string[]) =>
    quickTargets(scoreGroups(planted, [group.map((path) => ({ path }))]), 'photos')
      .filter(({ met }) => !met)
      .map(({ name }) => name);
  expect(missed('original', 'small', 'mirror')).toEqual([]);
  expect(missed('original', 'small')).toEqual(['95% of all copies found by --quick']);
  expect(missed('original', 'mirror')).toContain('every plain copy found by --quick');
});

it('counts a relevant result that is never returned against the average precision', () => {
  expect(averagePrecision([true, false, true], 3)).toBeCloseTo((1 + 2 / 3) / 3);
});

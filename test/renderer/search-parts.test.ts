import { expect, test } from 'vitest';
import { partsOf } from '../../renderer/search/parts.ts';

const match = (id, relation, close = true, items = []) => ({
  photo: { id },
  relation,
  close,
  copies: { total: items.length, items },
});
const MATCHES = [
  match(1, 'edit', true, [match(2, 'similar', false)]),
  match(3, 'shot'),
  match(4, 'similar'),
  match(5, 'similar', false),
];

function idsOf({ hidden, ...parts }) {
  return [...Object.values(parts).map((part) => part.map(({ photo }) => photo.id)), hidden];
}

test('results fall into three parts, and far ones wait to be asked for', () => {
  expect(idsOf(partsOf(MATCHES, false, new Set()))).toEqual([[1], [3], [4], 1]);
  expect(idsOf(partsOf(MATCHES, true, new Set()))).toEqual([[1], [3], [4, 5], 0]);
});

test('unfolded copies follow their tile, in its part', () => {
  expect(idsOf(partsOf(MATCHES, false, new Set([1])))).toEqual([[1, 2], [3], [4], 1]);
});

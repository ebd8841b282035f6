import { describe, expect, test } from 'vitest';
import { type Matrix, matrix, pickRows, row } from '../../../../core/index/linear/matrix.ts';
import { Sieve } from '../../../../core/index/sieve/sieve.ts';
import { normalMatrix } from '../../../support/curved-vectors.ts';
import { plainEstimate, plainTurner, plainVotes } from '../../../support/plain-sieve.ts';

const EVERYTHING = { voters: 64, survivors: 1e6, size: 1e6 };
/** Ids this far apart lie in different pages. */
const FAR = 100_000;
const range = (count: number, start = 0) => Array.from({ length: count }, (_, at) => start + at);
const rowsOf = (vectors: Matrix) => range(vectors.rows).map((at) => row(vectors, at));
const shortlist = (sieve: Sieve, query: Float32Array, options, proposed = new Int32Array()) =>
  sieve.shortlists([query], options, [proposed])[0];
const allIds = (sieve: Sieve, query: Float32Array) => [...shortlist(sieve, query, EVERYTHING).sort()];

function filled(vectors: Matrix, ids = range(vectors.rows), centre = new Float32Array(vectors.columns)): Sieve {
  const sieve = new Sieve(centre);
  sieve.add(ids, vectors);
  return sieve;
}

describe('against plain arithmetic', () => {
  const [vectors, centre] = [normalMatrix(1500, 100, 1), row(normalMatrix(1, 100, 2), 0)];
  const sieve = filled(vectors, undefined, centre);
  const turn = plainTurner(centre);
  const points = rowsOf(vectors).map(turn);
  const queries = rowsOf(normalMatrix(8, 100, 3));

  test.each([16, 48, 64])('only the points with most of %i votes survive', (voters) => {
    for (const query of queries) {
      const votes = plainVotes(turn(query), points, voters);
      const found = shortlist(sieve, query, { voters, survivors: 1, size: 20 });
      expect(found).toHaveLength(20);
      expect(Math.min(...Array.from(found, (id) => votes[id]))).toBeGreaterThanOrEqual(
        votes.toSorted((a, b) => b - a)[39],
      );
    }
  });

  test('survivors are ranked by their two-bit levels', () => {
    for (const query of queries) {
      const turned = turn(query);
      const estimates = points.map((point) => plainEstimate(turned, point));
      const best = estimates.toSorted((a, b) => a - b);
      for (const [rank, id] of shortlist(sieve, query, { ...EVERYTHING, size: 50 }).entries())
        expect(estimates[id] / best[rank]).toBeCloseTo(1, 2);
    }
  });
});

test('lattice points are chosen by the signs that they have once turned, and ranked by themselves', () => {
  const points = normalMatrix(1500, 100, 1);
  points.data.set(points.data.map((value) => Math.round(2 * value)).map((value) => Math.max(-8, Math.min(7, value))));
  const sieve = new Sieve(new Float32Array(100), 'lattice points');
  sieve.add(range(1500), points);
  const turn = plainTurner(new Float32Array(100));
  // A turned coordinate may be zero, where rounding decides its sign, so two votes are allowed for.
  const turned = rowsOf(points).map(turn);
  for (const query of rowsOf(normalMatrix(8, 100, 3))) {
    const distances = rowsOf(points).map((point) =>
      point.reduce((sum, value, at) => sum + (value - query[at]) ** 2, 0),
    );
    const best = distances.toSorted((a, b) => a - b);
    for (const [rank, id] of shortlist(sieve, query, { ...EVERYTHING, size: 50 }).entries())
      expect(distances[id] / best[rank]).toBeCloseTo(1, 2);
    const votes = plainVotes(turn(query), turned, 64);
    const survivors = shortlist(sieve, query, { voters: 64, survivors: 1, size: 20 });
    expect(Math.min(...Array.from(survivors, (id) => votes[id]))).toBeGreaterThanOrEqual(
      votes.toSorted((a, b) => b - a)[39] - 2,
    );
  }
});

test.each([96, 160, 224, 1000])('with %i voters, a copy at a cosine of 0.4 is found in any page', (voters) => {
  const [vectors, noise] = [normalMatrix(3000, 512, 4), normalMatrix(60, 512, 5)];
  const ids = range(3000).map((at) => at * 37);
  const sieve = filled(vectors, ids);
  for (const [at, away] of rowsOf(noise).entries()) {
    const copy = row(vectors, at * 50).map((value, column) => 0.4 * value + 0.917 * away[column]);
    expect(shortlist(sieve, copy, { voters, survivors: 40, size: 3 })[0]).toBe(ids[at * 50]);
    expect(shortlist(sieve, row(vectors, at * 50), { voters, survivors: 1, size: 1 })[0]).toBe(ids[at * 50]);
  }
});

test('queries asked together get what each would get alone', () => {
  const sieve = filled(
    normalMatrix(900, 64, 11),
    range(900).map((at) => at * 101),
  );
  const queries = rowsOf(normalMatrix(12, 64, 12));
  const proposed = queries.map((_, at) => Int32Array.from(range(at), (id) => id * 101));
  const options = { voters: 32, survivors: 50, size: 6 };
  expect(sieve.shortlists(queries, options, proposed)).toEqual(
    queries.map((query, at) => shortlist(sieve, query, options, proposed[at])),
  );
});

test('a crowd that lies in one page fills the shortlist', () => {
  const vectors = normalMatrix(2030, 128, 6);
  const query = row(vectors, 0).slice();
  for (const member of rowsOf(vectors).slice(0, 30)) member.set(member.map((value, at) => query[at] + 0.2 * value));
  const sieve = filled(vectors, [...range(30), ...range(2000, FAR)]);
  expect([...shortlist(sieve, query, { voters: 64, survivors: 30, size: 30 }).sort()]).toEqual(range(30));
});

test('equal vectors, and the centre itself, are all found', () => {
  const vectors = matrix(500, 8, new Float32Array(4000).fill(1, 0, 3992));
  const sieve = filled(vectors);
  expect([...shortlist(sieve, row(vectors, 0), { voters: 32, survivors: 1, size: 4 })]).toEqual([0, 1, 2, 3]);
  expect(shortlist(sieve, row(vectors, 499), EVERYTHING)[0]).toBe(499);
});

test('a proposed id is ranked although it lost the vote, and none comes twice', () => {
  const vectors = normalMatrix(2000, 128, 7);
  const sieve = filled(vectors);
  const few = { voters: 32, survivors: 1, size: 5 };
  const query = row(normalMatrix(1, 128, 8), 0);
  const best = shortlist(sieve, query, { ...EVERYTHING, size: 5 });
  expect(shortlist(sieve, query, few)).not.toEqual(best);
  expect(shortlist(sieve, query, few, Int32Array.of(...best, ...shortlist(sieve, query, few), FAR))).toEqual(best);
});

test('ids come and go, and one that is added again has its new vector', () => {
  const vectors = normalMatrix(4, 40, 9);
  const sieve = filled(pickRows(vectors, [0, 1, 2]), [5, 6, FAR]);
  sieve.remove([6, FAR, FAR, 77, -1]);
  expect([sieve.size, allIds(sieve, row(vectors, 1))]).toEqual([1, [5]]);
  sieve.add([9, 5], pickRows(vectors, [0, 3]));
  expect(sieve.size).toBe(2);
  expect([0, 3].map((at) => shortlist(sieve, row(vectors, at), EVERYTHING)[0])).toEqual([9, 5]);
  sieve.remove([5, 9]);
  expect(allIds(sieve, row(vectors, 0))).toEqual([]);
});

describe('saving', () => {
  const vectors = normalMatrix(4, 40, 10);
  function changes(sieve: Sieve) {
    const pages = new Map();
    sieve.saveChanges((number, bytes) => pages.set(number, bytes));
    return pages;
  }

  test('writes only the pages that changed, and loses nothing', () => {
    const sieve = filled(pickRows(vectors, [0, 1, 2]), [1, FAR, 2 * FAR]);
    const first = changes(sieve);
    sieve.remove([FAR]);
    sieve.add([2], pickRows(vectors, [3]));
    const second = changes(sieve);
    expect([first.size, second.size, changes(sieve).size]).toEqual([3, 2, 0]);

    const again = new Sieve(new Float32Array(40));
    for (const bytes of new Map([...first, ...second]).values()) if (bytes) again.loadPage(bytes);
    expect([again.size, allIds(again, row(vectors, 0))]).toEqual([3, [1, 2, 2 * FAR]]);
    for (const query of rowsOf(vectors))
      expect(shortlist(again, query, EVERYTHING)).toEqual(shortlist(sieve, query, EVERYTHING));
  });

  test('a damaged or foreign page is refused', () => {
    const [page] = changes(filled(vectors)).values();
    expect(() => new Sieve(new Float32Array(40)).loadPage(page.with(99, page[99] ^ 1))).toThrow(/damaged/);
    expect(() => new Sieve(new Float32Array(400)).loadPage(page)).toThrow(/another sieve/);
  });
});

test('unusable vectors and ids are refused, and nothing is added', () => {
  const sieve = new Sieve(new Float32Array(2));
  expect(() => sieve.add([1, -2], matrix(2, 2))).toThrow(/id/);
  expect(() => sieve.add([1], matrix(1, 2, Float32Array.of(1, Number.NaN)))).toThrow(/NaN/);
  expect(() => shortlist(sieve, new Float32Array(3), EVERYTHING)).toThrow(/dimensions/);
  expect(sieve.size).toBe(0);
});

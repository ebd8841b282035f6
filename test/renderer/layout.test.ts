import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { layOut, photoBeyond, yearsOf } from '../../renderer/library/layout.ts';

const sectionsOf = (counts: number[]) => counts.map((count, at) => ({ title: `Section ${at}`, count }));

test('every photo has one place, in order, under its own heading', () => {
  const counts = fc.array(fc.integer({ min: 1, max: 30 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(counts, fc.integer({ min: 1, max: 8 }), (sizes, columns) => {
      const sections = sectionsOf(sizes);
      const layout = layOut(sections, columns);
      const titles: string[] = [];
      for (let index = 0, title = ''; index < layout.rows; index++) {
        const row = layout.rowAt(index);
        if (row.heading) {
          title = row.heading.title;
          continue;
        }
        expect([row.first, layout.rowOf(row.first), layout.rowOf(row.first + row.count - 1)]).toEqual([
          titles.length,
          index,
          index,
        ]);
        expect(row.count).toBeLessThanOrEqual(columns);
        titles.push(...Array(row.count).fill(title));
      }
      expect(titles).toEqual(sections.flatMap(({ title, count }) => Array(count).fill(title)));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('up and down keep the column across headings, as far as the row reaches', () => {
  const layout = layOut(sectionsOf([6, 4]), 4);
  expect([0, 3, 5, 9].map((photo) => photoBeyond(layout, photo, 1))).toEqual([4, 5, 7, 9]);
  expect([2, 4, 9].map((photo) => photoBeyond(layout, photo, -1))).toEqual([2, 0, 5]);
});

test('a year starts at the first photo of its latest month, and photos without a date are in none', () => {
  const months = Object.entries({ '2021-06': 2, '2021-01': 3, '2019-12': 1, '': 4 });
  expect(yearsOf(months.map(([title, count]) => ({ title, count })))).toEqual([
    { title: '2021', first: 0 },
    { title: '2019', first: 5 },
  ]);
});

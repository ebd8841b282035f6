import { expect, onTestFinished, test } from 'vitest';
import { DescriptorSource } from '../../../bench/scale/descriptor-source.ts';
import { addSyntheticPhotos } from '../../../bench/scale/synthetic.ts';
import { findModel } from '../../../core/describe/models.ts';
import { dot } from '../../../core/index/linear/vectors.ts';
import { INDEX_FOR } from '../../../core/retrieval/roles.ts';
import { Spaces } from '../../../core/retrieval/spaces.ts';
import { openCatalogue } from '../../../core/store/catalogue.ts';
import { scratchFolder } from '../../support/scratch.ts';

function twoSpaces() {
  const catalogue = openCatalogue(scratchFolder());
  onTestFinished(() => catalogue.db.close());
  const model = findModel('dinov2-small');
  const [source, subjects] = [model, model.subject].map(({ dimensions }) => DescriptorSource.isotropic(dimensions, 1));
  const add = (photos, copies = 0) => addSyntheticPhotos(catalogue, source, { photos, copies, subjects });
  return {
    catalogue,
    add,
    spaces: new Spaces(
      catalogue.spaces,
      () => model,
      () => undefined,
    ),
  };
}

test('a space is searched exactly until it outgrows that, and then by its own index', () => {
  const { spaces, add } = twoSpaces();
  for (const [role, space] of Object.entries({ copy: spaces.copy, subject: spaces.subject }).toSorted(
    ([one], [other]) => INDEX_FOR[one].search.exactUpTo - INDEX_FOR[other].search.exactUpTo,
  )) {
    const { exactUpTo, index } = INDEX_FOR[role].search;
    const size = () => space.storage.descriptors.count();
    if (size() <= exactUpTo) {
      add(exactUpTo - size());
      expect(space.indexFor('search')).toBe('exact');
      add(1);
    }
    expect([space.indexFor('search'), space.indexFor('candidates')]).toEqual([index, 'exact']);
  }
});

test('exact search gives the true cosines, each picture once, and none that has lost its files', async () => {
  const { catalogue, spaces, add } = twoSpaces();
  add(1200);
  const { copy } = spaces;
  const [query] = copy.vectorsOf(700);
  copy.add(5, [query, query]);
  catalogue.files.remove(catalogue.files.ofPicture(700)[0].id);
  const truth = copy.storage
    .sample(2000)
    .flatMap((picture) => (picture === 700 ? [] : [{ picture, score: dot(query, copy.vectorsOf(picture)[0]) }]))
    .sort((a, b) => b.score - a.score)
    .slice(0, 10);
  expect(await copy.nearest([query], 10, 'exact')).toEqual(
    truth.map(({ picture, score }) => ({ picture, score: expect.closeTo(score, 3) })),
  );
});

test.each([
  ['copy', 'signs'],
  ['copy', 'lattice'],
  ['subject', 'tree-pq'],
])('in the %s space, %s leads from copies to their originals, coded or not yet', async (name, index) => {
  const { spaces, add } = twoSpaces();
  const planted = add(600, 30);
  await spaces[name].encode();
  planted.push(...add(20, 10));
  const queries = planted.map(([, copy]) => spaces[name].vectorsOf(copy));
  const found = await spaces[name].indexes.nearestToEach(queries, index, 2);
  expect(found.map((nearest) => nearest.map(({ picture }) => picture).reverse())).toEqual(planted);
  expect((await spaces[name].indexes.prepare(index)).reach.descriptor).toBe(600);
});

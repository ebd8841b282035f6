// The tree alone on the subject descriptors of real photos, grown as a library grows it, against an exact query.
import { findModel } from '../../core/describe/models.ts';
import { readShippedCodebook } from '../../core/index/codebooks.ts';
import { exactSearch } from '../../core/index/exact/exact-search.ts';
import { VectorStore } from '../../core/index/exact/vector-store.ts';
import { type Matrix, pickRows, row, rowRange } from '../../core/index/linear/matrix.ts';
import { PHOTO_TREE } from '../../core/index/photo-search.ts';
import { ProductQuantizer } from '../../core/index/pq/product-quantizer.ts';
import { TreePq } from '../../core/index/tree-pq/tree-pq.ts';
import { count, table } from '../catalyzer/markdown.ts';
import type { PhotoSet } from '../train-shipped/photo-set.ts';
import { DINOV2 } from '../train-shipped/source.ts';
import { stack } from './photo-recall.ts';

const QUERIES = 1000;
const RESULTS = 10;
const EFFORTS = [8, 16, 32, 64];
const SHORTLISTS = [32, 64, 128];
const ROUNDS = 3;
/** Exact queries take long, and all the same time. */
const EXACT_QUERIES = 100;

/** Held-out photos first, so that the queries are never trained on. */
async function firstPhotos(photos: PhotoSet, most: number): Promise<Matrix> {
  const { heldOut, training } = photos.list;
  const rest = Math.max(0, Math.min(training.length, most - heldOut.length));
  return stack([
    await photos.originals('heldOut', Math.min(most, heldOut.length)),
    await photos.originals('training', rest),
  ]);
}

function millisecondsEach(queries: Float32Array[], search: (query: Float32Array) => unknown): number {
  const start = performance.now();
  for (const query of queries) search(query);
  return (performance.now() - start) / queries.length;
}

export async function subjectRecall(photos: PhotoSet, most: number): Promise<string> {
  const all = await firstPhotos(photos, most);
  const base = rowRange(all, QUERIES, all.rows);
  const queries = Array.from({ length: QUERIES }, (_, at) => row(all, at));
  const pq = readShippedCodebook(findModel(DINOV2).subject?.codebooks as string, 'pq');
  const tree = TreePq.create(ProductQuantizer.fromBytes(pq), PHOTO_TREE);
  tree.add(
    new Int32Array(base.rows).map((_, at) => at),
    base,
    { fetchVectors: (ids) => pickRows(base, ids) },
  );
  const store = new VectorStore(base);
  const truth = await exactSearch(base, rowRange(all, 0, QUERIES), RESULTS);

  const settings = EFFORTS.flatMap((effort) =>
    SHORTLISTS.map((size) => ({ effort, size, milliseconds: Number.POSITIVE_INFINITY })),
  );
  const search = (options: (typeof settings)[number]) => (query: Float32Array) =>
    store.nearestAmong(query, tree.shortlist(query, options), RESULTS).ids;
  let exact = Number.POSITIVE_INFINITY;
  for (let round = 0; round < ROUNDS; round++) {
    exact = Math.min(
      exact,
      millisecondsEach(queries.slice(0, EXACT_QUERIES), (query) => store.nearestAmong(query, null, RESULTS)),
    );
    for (const setting of settings)
      setting.milliseconds = Math.min(setting.milliseconds, millisecondsEach(queries, search(setting)));
  }
  const rows = settings.map((setting) => {
    const found = queries
      .map(search(setting))
      .flatMap((ids, at) => [...ids].filter((id) => truth[at].ids.includes(id)));
    const { effort, size, milliseconds } = setting;
    const recall = `${((100 * found.length) / (QUERIES * RESULTS)).toFixed(1)}%`;
    return [String(effort), String(size), recall, milliseconds.toPrecision(3), `${(exact / milliseconds).toFixed(1)}×`];
  });
  return [
    `## The subject descriptors of ${count(base.rows)} photos in ${count(tree.leafCount)} leaves, and ${count(QUERIES)} queries`,
    `An exact query takes ${exact.toPrecision(3)} ms.`,
    `${table(['leaves visited', 'shortlist', 'of the exact first ten', 'ms', 'against exact'], rows)}\n`,
  ].join('\n\n');
}

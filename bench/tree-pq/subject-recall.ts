// The tree alone on the subject descriptors of real photos, grown as a library grows it, against an exact query.
import { LookalikeError } from '../../core/base/errors.ts';
import { findModel } from '../../core/describe/models.ts';
import { readShippedCodebook } from '../../core/index/codebooks.ts';
import { exactSearch } from '../../core/index/exact/exact-search.ts';
import { VectorStore } from '../../core/index/exact/vector-store.ts';
import { type Matrix, pickRows, stackRows } from '../../core/index/linear/matrix.ts';
import { PHOTO_TREE, subjectEffort } from '../../core/index/photo-search.ts';
import { ProductQuantizer } from '../../core/index/pq/product-quantizer.ts';
import { TreePq } from '../../core/index/tree-pq/tree-pq.ts';
import { count, table } from '../catalyzer/markdown.ts';
import { processorMilliseconds } from '../scale/figures.ts';
import { DINOV2 } from '../train-shipped/source.ts';

const QUERIES = 1000;
const RESULTS = 10;
/** Times the leaves that a library visits, and times the candidates that it measures. */
const VARIANTS = [
  [1 / 4, 1],
  [1, 1],
  [1, 2],
  [2, 1],
];
const ROUNDS = 3;
/** Exact queries take long, and all the same time. */
const EXACT_QUERIES = 50;

function millisecondsEach(queries: Float32Array[], search: (query: Float32Array) => unknown): number {
  const start = processorMilliseconds();
  for (const query of queries) search(query);
  return (processorMilliseconds() - start) / queries.length;
}

function grownTree(base: Matrix): TreePq {
  const pq = readShippedCodebook(findModel(DINOV2).subject?.codebooks as string, 'pq');
  const tree = TreePq.create(ProductQuantizer.fromBytes(pq), PHOTO_TREE);
  const ids = new Int32Array(base.rows).map((_, at) => at);
  tree.add(ids, base, { fetchVectors: (wanted) => pickRows(base, wanted) });
  return tree;
}

/** `subjects` are in the order of their scan. The queries are spread evenly over them, and left out of the tree. */
export async function subjectRecall(subjects: Float32Array[]): Promise<string> {
  const stride = Math.floor(subjects.length / QUERIES);
  if (stride < 2)
    throw new LookalikeError(`The library has fewer than ${count(2 * QUERIES)} subjects; scan more photos.`);
  const asks = (at: number): boolean => at % stride === 0 && at < stride * QUERIES;
  const [queries, rest] = [true, false].map((wanted) => subjects.filter((_, at) => asks(at) === wanted));
  const base = stackRows(rest, rest[0].length);
  const [tree, store] = [grownTree(base), new VectorStore(base)];
  const truth = await exactSearch(base, stackRows(queries, base.columns), RESULTS);

  const usual = subjectEffort(RESULTS);
  const settings = VARIANTS.map(([leaves, candidates]) => ({
    effort: leaves * usual.effort,
    size: candidates * usual.size,
    milliseconds: Number.POSITIVE_INFINITY,
  }));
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
    const leaves = effort === usual.effort && size === usual.size ? `${effort}, as in a library` : String(effort);
    const recall = `${((100 * found.length) / (QUERIES * RESULTS)).toFixed(1)}%`;
    return [leaves, String(size), recall, milliseconds.toPrecision(3), `${(exact / milliseconds).toFixed(1)}×`];
  });
  return [
    `## The subject descriptors of ${count(base.rows)} photos in ${count(tree.leafCount)} leaves, and ${count(QUERIES)} queries`,
    `An exact query takes ${exact.toPrecision(3)} ms of the processor. The vectors are in memory for both.`,
    `${table(['leaves visited', 'candidates', 'of the exact first ten', 'ms', 'against exact'], rows)}\n`,
  ].join('\n\n');
}

// How often the index leads from a planted copy to its original, and how fast it is beside exact search.
import type { Library } from '../../core/engine/library.ts';
import { ExactSearch } from '../../core/index/exact/exact-search.ts';
import { VectorStore } from '../../core/index/exact/vector-store.ts';
import { type Neighbours, stackRows } from '../../core/index/linear/matrix.ts';
import { photoEffort } from '../../core/index/photo-search.ts';
import { TreePq } from '../../core/index/tree-pq/tree-pq.ts';
import { NEIGHBOURS } from '../../core/retrieval/candidates.ts';
import { asMatrix, unitVector } from '../../core/retrieval/vectors.ts';
import { type Figures, seconds } from './figures.ts';
import type { Planted } from './synthetic.ts';

/** A photo is its own nearest neighbour. */
const TOP = NEIGHBOURS + 1;
/** Descriptors in memory at a time: 128 MB of floats. */
const CHUNK = 65_536;
const SINGLE_QUERIES = 10;

interface Exact {
  results: Neighbours[];
  /** Seconds a query, when they are asked one by one on the SIMD kernel, and all at once by a matrix product. */
  single: number;
  batched: number;
}

/** The times leave out reading the descriptors, as if they all fitted in memory. */
async function searchExactly({ catalogue: { descriptors } }: Library, queries: Float32Array[]): Promise<Exact> {
  const search = new ExactSearch(stackRows(queries, queries[0].length), TOP);
  const singles = queries.slice(0, SINGLE_QUERIES);
  let [single, batched] = [0, 0];
  let chunk = descriptors.after(0, CHUNK);
  for (; chunk.length > 0; chunk = descriptors.after(chunk[chunk.length - 1].id, CHUNK)) {
    const [vectors, ids] = [asMatrix(chunk, queries[0].length), Int32Array.from(chunk, ({ id }) => id)];
    batched += await seconds(() => search.feed(vectors, ids));
    const store = new VectorStore(vectors);
    store.nearestAmong(singles[0], null, TOP);
    single += await seconds(() => singles.map((query) => store.nearestAmong(query, null, TOP)));
  }
  return { results: search.results(), single: single / singles.length, batched: batched / queries.length };
}

const shareOf = (found: boolean[]): number => found.filter(Boolean).length / found.length;

export async function measureRecall(library: Library, planted: Planted[]): Promise<Figures> {
  const { catalogue, space } = library;
  const vectorOf = (picture: number): Float32Array => unitVector(catalogue.descriptors.ofPicture(picture)[0]);
  const queries = planted.map(([, copy]) => vectorOf(copy));
  const hasOriginal = (ids: Int32Array, at: number): boolean =>
    ids.includes(catalogue.descriptors.ofPicture(planted[at][0])[0].id);
  const finds = async (vector: Float32Array, wanted: number): Promise<boolean> =>
    (await space.nearest([vector], TOP, 'tree-pq')).some(({ picture }) => picture === wanted);

  await space.indexes.prepare('tree-pq');
  const found: boolean[] = [];
  const asking = await seconds(async () => {
    for (const [at, [original]] of planted.entries()) found.push(await finds(queries[at], original));
  });
  const eitherWay: boolean[] = [];
  for (const [at, [original, copy]] of planted.entries())
    eitherWay.push(found[at] || (await finds(vectorOf(original), copy)));

  const tree = TreePq.fromBytes(catalogue.parts.get('tree') ?? new Uint8Array());
  const byTree = queries.map((query) => tree.shortlist(query, photoEffort(tree.size, TOP)));
  const exact = await searchExactly(library, queries);
  const byExact = exact.results.map(({ ids }, at) => hasOriginal(ids, at));
  return {
    recall: shareOf(found),
    pairRecall: shareOf(eitherWay),
    exactRecall: shareOf(byExact),
    ofExact: shareOf(found.filter((_, at) => byExact[at])),
    treeAlone: shareOf(byTree.map(hasOriginal)),
    indexQuery: asking / planted.length,
    exactQuery: exact.single,
    exactBatched: exact.batched,
  };
}

// How often the index leads from a planted copy to its original, and how fast it is beside exact search.
import type { Library } from '../../core/engine/library.ts';
import { ExactSearch } from '../../core/index/exact/exact-search.ts';
import { VectorStore } from '../../core/index/exact/vector-store.ts';
import { type Neighbours, stackRows } from '../../core/index/linear/matrix.ts';
import { BATCH, EXACT_BATCH } from '../../core/retrieval/candidate-finder.ts';
import { NEIGHBOURS } from '../../core/retrieval/candidates.ts';
import type { Space } from '../../core/retrieval/space.ts';
import { asMatrix } from '../../core/retrieval/vectors.ts';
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
async function searchExactly({ storage: { descriptors } }: Space, queries: Float32Array[]): Promise<Exact> {
  const search = new ExactSearch(stackRows(queries, queries[0].length), TOP);
  const singles = queries.slice(0, SINGLE_QUERIES);
  let [single, batched] = [0, 0];
  let chunk = descriptors.after(0, CHUNK);
  for (; chunk.length > 0; chunk = descriptors.after(chunk[chunk.length - 1].id, CHUNK)) {
    const [vectors, ids] = [asMatrix(chunk, queries[0].length), Int32Array.from(chunk, ({ picture }) => picture)];
    batched += await seconds(() => search.feed(vectors, ids));
    const store = new VectorStore(vectors);
    store.nearestAmong(singles[0], null, TOP);
    single += await seconds(() => singles.map((query) => store.nearestAmong(query, null, TOP)));
  }
  return { results: search.results(), single: single / singles.length, batched: batched / queries.length };
}

const shareOf = (found: boolean[]): number => found.filter(Boolean).length / found.length;

async function measureSpace(space: Space, planted: Planted[]) {
  const index = space.indexFor('candidates');
  const batch = index === 'exact' ? EXACT_BATCH : BATCH;
  const finds = async (pairs: Planted[]): Promise<boolean[]> => {
    const queries = pairs.map(([, asking]) => space.vectorsOf(asking));
    const found = [];
    for (let start = 0; start < pairs.length; start += batch)
      found.push(...(await space.indexes.nearestToEach(queries.slice(start, start + batch), index, TOP)));
    return found.map((nearest, at) => nearest.some(({ picture }) => picture === pairs[at][0]));
  };

  await space.indexes.prepare(index);
  let found: boolean[] = [];
  const asking = await seconds(async () => {
    found = await finds(planted);
  });
  const backwards = await finds(planted.map(([original, copy]) => [copy, original]));
  const exact = await searchExactly(
    space,
    planted.map(([, copy]) => space.vectorsOf(copy)[0]),
  );
  const byExact = exact.results.map(({ ids }, at) => ids.includes(planted[at][0]));
  return { found, backwards, byExact, query: asking / planted.length, ...exact };
}

/** A copy counts as found when any space finds it, and a query's time is that of all spaces. */
export async function measureRecall({ spaces }: Library, planted: Planted[]): Promise<Figures> {
  const measured: Awaited<ReturnType<typeof measureSpace>>[] = [];
  for (const space of spaces.all) measured.push(await measureSpace(space, planted));
  const inAny = (...keys: ('found' | 'backwards' | 'byExact')[]): boolean[] =>
    planted.map((_, at) => measured.some((space) => keys.some((key) => space[key][at])));
  const total = (key: 'query' | 'single' | 'batched'): number => measured.reduce((sum, space) => sum + space[key], 0);
  const byExact = inAny('byExact');
  return {
    recall: shareOf(inAny('found')),
    pairRecall: shareOf(inAny('found', 'backwards')),
    exactRecall: shareOf(byExact),
    ofExact: shareOf(inAny('found').filter((_, at) => byExact[at])),
    copySpaceAlone: shareOf(measured[0].found),
    indexQuery: total('query'),
    exactQuery: total('single'),
    exactBatched: total('batched'),
  };
}

// Recall, time and memory of each way to search, in a catalogue of one size. Times are the processor's.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Library } from '../../core/engine/library.ts';
import { row } from '../../core/index/linear/matrix.ts';
import { NEIGHBOURS } from '../../core/retrieval/candidates.ts';
import type { Space } from '../../core/retrieval/space.ts';
import { milliseconds, timed } from '../scale/figures.ts';
import { addSyntheticPhotos } from '../scale/synthetic.ts';
import { DINOV2 } from '../train-shipped/source.ts';
import { type Builder, latticeAlone, product, signsAlone } from './contenders.ts';
import { type AllVectors, realThenSynthetic, type Vectors } from './vectors.ts';

export interface Measured {
  /** For each copy, its first ten pictures. Original n is picture n + 1. */
  found: number[][];
  /** Milliseconds: to build, for each photo; a query in a scan's batches; and a search by itself. */
  build: number;
  query: number;
  search: number;
  bytesPerPhoto: number;
}

export type Way = 'copyExact' | 'signs' | 'lattice' | 'signsAlone' | 'linear' | 'subjectExact' | 'tree' | 'codesAlone';

/** Searches are repeated for about this long. */
const SEARCH_MILLISECONDS = 200;
/** As many as each space proposes for a search. */
const SEARCH_DEPTH = 100;

async function measure(space: Space, size: number, { copies }: Vectors, builder: Builder): Promise<Measured> {
  const [contender, build] = await timed(() => builder(space));
  const queries = Array.from({ length: Math.min(copies.rows, size) }, (_, at) => row(copies, at));
  await contender.nearest(queries.slice(0, 64), NEIGHBOURS);
  const found: number[][] = [];
  const [, asking] = await timed(async () => {
    for (let start = 0; start < queries.length; start += contender.batch) {
      const results = await contender.nearest(queries.slice(start, start + contender.batch), NEIGHBOURS);
      found.push(...results.map((nearest) => nearest.map(({ picture }) => picture)));
    }
  });
  let [searches, searching] = [0, 0];
  while (searching < SEARCH_MILLISECONDS)
    searching += await milliseconds(() => contender.nearest([queries[searches++ % queries.length]], SEARCH_DEPTH));
  return {
    found,
    build: build / size,
    query: asking / queries.length,
    search: searching / searches,
    bytesPerPhoto: contender.bytes / size,
  };
}

async function withLibraryOf<Result>(
  size: number,
  copy: Vectors,
  subject: Vectors | null,
  use: (spaces: Space[]) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'lookalike-parts-'));
  const library = await Library.open(folder);
  try {
    const subjects = subject ? realThenSynthetic(subject, true) : undefined;
    addSyntheticPhotos(library.catalogue, realThenSynthetic(copy, false), {
      photos: size,
      copies: 0,
      model: DINOV2,
      subjects,
    });
    for (const space of library.spaces.all) await space.encode();
    return await use(library.spaces.all);
  } finally {
    await library.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function measureWays(size: number, { copy, linear, subject }: AllVectors): Promise<Record<Way, Measured>> {
  return {
    ...(await withLibraryOf(size, copy, subject, async ([copies, subjects]) => ({
      copyExact: await measure(copies, size, copy, product('exact')),
      signs: await measure(copies, size, copy, product('signs')),
      lattice: await measure(copies, size, copy, latticeAlone),
      signsAlone: await measure(copies, size, copy, signsAlone),
      subjectExact: await measure(subjects, size, subject, product('exact')),
      tree: await measure(subjects, size, subject, product('tree-pq')),
      codesAlone: await measure(subjects, size, subject, product('pq')),
    }))),
    linear: await withLibraryOf(size, linear, null, ([copies]) => measure(copies, size, linear, product('signs'))),
  };
}

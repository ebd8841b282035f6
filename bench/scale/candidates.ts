// The time of candidate search, which is most of a build. The catalogues take turns, a second or so at a time, because
// a machine's speed drifts by more than their times may differ.
import { Library } from '../../core/engine/library.ts';
import type { Space } from '../../core/retrieval/space.ts';
import { seconds } from './figures.ts';

const TURN = 512;

export async function findCandidates(space: Space, pictures: number[]): Promise<void> {
  const candidatesOf = await space.candidates(pictures);
  for (const picture of pictures) await candidatesOf(picture);
}

/** Seconds a photo in each catalogue, over a sample of its photos. */
export async function timeCandidates(directories: string[], sample: number): Promise<number[]> {
  const runs = [];
  for (const directory of directories) {
    const library = await Library.open(directory);
    await library.space.indexes.prepare('tree-pq');
    runs.push({ library, asked: library.catalogue.pictures.sample(sample), total: 0 });
  }
  for (let start = 0; start < sample; start += TURN) {
    for (const run of runs)
      run.total += await seconds(() => findCandidates(run.library.space, run.asked.slice(start, start + TURN)));
  }
  for (const { library } of runs) await library.close();
  return runs.map(({ total, asked }) => total / asked.length);
}

// The time of candidate search, which is most of a build. The catalogues take turns, a second or so at a time, because
// a machine's speed drifts by more than their times may differ.
import { Library } from '../../core/engine/library.ts';
import type { Spaces } from '../../core/retrieval/spaces.ts';
import { seconds } from './figures.ts';

/** As many as exact search takes at once. */
const TURN = 2048;

export async function findCandidates(spaces: Spaces, pictures: number[]): Promise<void> {
  for (const space of spaces.all) {
    const candidatesOf = await space.candidates(pictures);
    for (const picture of pictures) await candidatesOf(picture);
  }
}

/** Opens, or builds, the indexes that a scan uses at this size. */
export async function prepareIndexes(spaces: Spaces): Promise<void> {
  for (const space of spaces.all) await space.indexes.prepare(space.indexFor('candidates'));
}

/** Seconds a photo in each catalogue, over a sample of its photos. */
export async function timeCandidates(directories: string[], sample: number): Promise<number[]> {
  const runs = [];
  for (const directory of directories) {
    const library = await Library.open(directory);
    await prepareIndexes(library.spaces);
    runs.push({ library, asked: library.catalogue.spaces.copy.sample(sample), total: 0 });
  }
  for (let start = 0; start < sample; start += TURN) {
    for (const run of runs)
      run.total += await seconds(() => findCandidates(run.library.spaces, run.asked.slice(start, start + TURN)));
  }
  for (const { library } of runs) await library.close();
  return runs.map(({ total, asked }) => total / asked.length);
}

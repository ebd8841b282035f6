// Candidates as a scan finds them, beside those of exact search in batches.
import { EXACT_BATCH } from '../../core/retrieval/candidate-finder.ts';
import type { IndexKind } from '../../core/retrieval/roles.ts';
import type { Space } from '../../core/retrieval/space.ts';
import { type Figures, timed } from './figures.ts';
import type { Planted } from './synthetic.ts';

/** Half of one exact batch. The other half is spread over the library. */
export const PLANTED_QUERIES: number = EXACT_BATCH / 2;

export async function findCandidates(space: Space, pictures: number[], index?: IndexKind): Promise<number[][]> {
  const candidatesOf = await space.candidates(pictures, {}, index);
  const found = [];
  for (const picture of pictures) found.push(await candidatesOf(picture));
  return found;
}

/** Times are for one photo, and `found` says for each planted copy whether its original was proposed. */
async function measure(space: Space, planted: Planted[], index: IndexKind) {
  const copies = planted.map(([, copy]) => copy);
  const asked = [...new Set([...copies, ...space.storage.sample(EXACT_BATCH - copies.length)])];
  await findCandidates(space, asked.slice(0, index === 'exact' ? 0 : 64), index);
  const [candidates, time] = await timed(() => findCandidates(space, asked, index));
  const ofOthers = candidates.slice(copies.length);
  return {
    time: time / asked.length,
    pairs: ofOthers.flat().length / ofOthers.length,
    found: planted.map(([original], at) => candidates[at].includes(original)),
  };
}

/** Keys end in the number of the space. A copy counts as found when any space proposes its original. */
export async function measureCandidates(spaces: Space[], planted: Planted[]): Promise<Figures> {
  const figures: Figures = {};
  const [byScan, byExact] = [new Set<number>(), new Set<number>()];
  for (const [number, space] of spaces.entries()) {
    const index = space.indexFor('candidates');
    const exact = await measure(space, planted, 'exact');
    const scan = index === 'exact' ? exact : await measure(space, planted, index);
    for (const at of planted.keys()) {
      if (scan.found[at]) byScan.add(at);
      if (exact.found[at]) byExact.add(at);
    }
    figures[`scan${number}`] = scan.time;
    figures[`exact${number}`] = exact.time;
    figures[`pairs${number}`] = scan.pairs;
    figures[`foundByScan${number}`] = byScan.size / planted.length;
    figures[`foundByExact${number}`] = byExact.size / planted.length;
  }
  return figures;
}

// The head of dinov2-small beside linear maps of the same input: how many edited copies miss their original.
import { PHOTO_BITS } from '../../core/index/codebooks.ts';
import { exactSearch } from '../../core/index/exact/exact-search.ts';
import { shapeFor } from '../../core/index/lattice/shape.ts';
import { type Matrix, pickRows, row } from '../../core/index/linear/matrix.ts';
import { dot } from '../../core/index/linear/vectors.ts';
import { NEIGHBOURS } from '../../core/retrieval/candidates.ts';
import { applyHead, type HeadPlan, LINEAR_HEAD, SHIPPED_HEAD, SPANS, trainedHead } from '../train-shipped/head.ts';
import { editOf, FRAMING_EDITS } from '../train-shipped/photo-set.ts';
import { openPhotos, type SourceFlags } from '../train-shipped/source.ts';
import { type Extra, linearMap, spanOf } from './linear-maps.ts';
import { count, percents, table } from './markdown.ts';
import { latticeRecallIn, recallOf } from './recall.ts';
import type { Space } from './study.ts';

const BASE = 15_000;
/** The recipes were chosen on copies of the photos before these. */
const TEST_COPIES = { from: 2500, to: 7000 };

const MAPS: Record<string, [HeadPlan, Extra?]> = {
  'linear, of the pooled features': [LINEAR_HEAD],
  'linear, of those and the mean tokens of regions': [LINEAR_HEAD, 'rings'],
  'linear, of the pooled features and the histograms': [LINEAR_HEAD, 'histograms'],
  'the catalyzer': [SHIPPED_HEAD],
  'the catalyzer, with two hidden layers after the pooling': [{ ...SHIPPED_HEAD, hidden: 512 }],
};

function quantiles(values: number[], shares: number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return shares.map((share) => sorted[Math.floor(share * (sorted.length - 1))].toFixed(2)).join(', ');
}

/**
 * What a model's thresholds are set by. A neighbour above `candidate` is always compared on pixels, so that lies about
 * where one photo in ten has its nearest stranger. One above `floor` is compared if it stands out, so that lies below
 * most fragments.
 */
export async function cosineTable({ base, queries: { vectors, wanted } }: Space): Promise<string> {
  const found = await exactSearch(base, vectors, NEIGHBOURS + 1);
  const toOriginal = (isFragment: boolean): number[] =>
    wanted.flatMap((id, at) =>
      (editOf(id) === 'fragment') === isFragment ? dot(row(vectors, at), row(base, id)) : [],
    );
  const toOther = (rank: number): number[] =>
    found.map(({ ids, distances }, at) => 1 - distances.filter((_, place) => ids[place] !== wanted[at])[rank] / 2);
  const rows: [string, number[]][] = [
    ['an edit and its original', toOriginal(false)],
    ['a fragment and its original', toOriginal(true)],
    ['the nearest other photo', toOther(0)],
    ['the tenth other photo', toOther(NEIGHBOURS - 1)],
  ];
  return table(
    ['cosine', 'percentiles 1, 10, 50, 90, 99'],
    rows.map(([name, values]) => [name, quantiles(values, [0.01, 0.1, 0.5, 0.9, 0.99])]),
  );
}

export async function headTable(flags: SourceFlags, threads: number): Promise<string[]> {
  const features = openPhotos(flags, 'dinov2-small-inputs');
  const base = await features.originals('heldOut', BASE);
  const { from, to } = TEST_COPIES;
  const wanted = [...new Array(to).keys()].slice(from).filter((at) => !FRAMING_EDITS.has(editOf(at)));
  const copies = pickRows(
    await features.copies('heldOut', to - from, from),
    wanted.map((at) => at - from),
  );
  const missed = (recall: number[]): string =>
    percents(
      recall.map((found) => 100 - found),
      2,
    );

  const rows: string[][] = [];
  let cosines = '';
  for (const [name, [plan, extra]] of Object.entries(MAPS)) {
    const outputsOf = extra
      ? await linearMap(features, plan, extra, flags.cache)
      : async (records: Matrix) =>
          applyHead(await trainedHead(features, plan, flags.cache, threads), [0, SPANS.short[1]], records);
    const [ofBase, ofCopies] = [await outputsOf(base), await outputsOf(copies)];
    const spaceOf = (span: keyof typeof SPANS): Space => ({
      base: spanOf(ofBase, SPANS[span]),
      queries: { vectors: spanOf(ofCopies, SPANS[span]), wanted },
    });
    const coded = (space: Space, bits: number) => missed(latticeRecallIn(space, shapeFor(bits, space.base.columns)));
    const whole = spaceOf('descriptor');
    const exact = recallOf(await exactSearch(whole.base, whole.queries.vectors, 100), wanted);
    rows.push([name, coded(spaceOf('short'), 64), coded(spaceOf('lattice'), PHOTO_BITS), missed(exact)]);
    if (plan === SHIPPED_HEAD) cosines = await cosineTable(whole);
  }
  return [
    `${count(wanted.length)} edited copies look for their originals among ${count(BASE)} photos.`,
    table(['missed in the first 1, 10, 100, %', '64 bits', `${PHOTO_BITS} bits`, 'the descriptor'], rows),
    cosines,
  ];
}

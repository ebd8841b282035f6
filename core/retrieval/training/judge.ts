// Whether refitted codebooks find originals better than the library's, judged on edited copies that neither has seen.
import type { Codebooks } from '../../index/codebooks.ts';
import { exactSearch } from '../../index/exact/exact-search.ts';
import { LatticeCoder } from '../../index/lattice/coder.ts';
import { LatticeIndex } from '../../index/lattice/lattice-index.ts';
import { type Matrix, type Neighbours, row } from '../../index/linear/matrix.ts';
import { ProductQuantizer } from '../../index/pq/product-quantizer.ts';

export interface Trial {
  originals: Matrix;
  copies: Matrix;
  /** For each copy, its row of `originals`. */
  sources: number[];
}

/** For each part of the codebooks and each copy, its recall by codes alone: the mean over `DEPTHS` of 0 or 1. */
export type Recalls = Record<keyof Codebooks, number[]>;

/** Recall at 100 alone would be perfect in a small library, whatever the codes. */
const DEPTHS = [1, 10, 100];
const DEEPEST = Math.max(...DEPTHS);
/** A gain of this many standard errors comes by chance one time in twenty. */
const STANDARD_ERRORS = 1.65;

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

function recallsOf(results: Neighbours[], sources: number[]): number[] {
  return results.map(({ ids }, at) =>
    mean(DEPTHS.map((depth) => Number(ids.subarray(0, depth).includes(sources[at])))),
  );
}

function searchByPq(pq: Uint8Array, { originals, copies }: Trial): Promise<Neighbours[]> {
  const quantizer = ProductQuantizer.fromBytes(pq);
  return exactSearch(quantizer.decode(quantizer.encode(originals)), copies, DEEPEST);
}

async function searchByLattice(catalyzer: Uint8Array, { originals, copies, sources }: Trial): Promise<Neighbours[]> {
  const coder = await LatticeCoder.open(catalyzer);
  const index = new LatticeIndex(coder.shape);
  index.add([...new Array(originals.rows).keys()], await coder.encode(originals));
  const queries = await coder.transform(copies);
  await coder.close();
  return sources.map((_, at) => index.scan(row(queries, at), DEEPEST));
}

/** A part that is missing has no recalls. */
export async function measureRecalls({ pq, catalyzer }: Partial<Codebooks>, trial: Trial): Promise<Recalls> {
  return {
    pq: pq ? recallsOf(await searchByPq(pq, trial), trial.sources) : [],
    catalyzer: catalyzer ? recallsOf(await searchByLattice(catalyzer, trial), trial.sources) : [],
  };
}

/** Whether recall rose, copy by copy, by more than chance explains. */
export function improves(before: number[], after: number[]): boolean {
  const gains = after.map((recall, at) => recall - before[at]);
  const gain = mean(gains);
  const standardError = Math.sqrt(mean(gains.map((each) => (each - gain) ** 2)) / gains.length);
  return gain > STANDARD_ERRORS * standardError;
}

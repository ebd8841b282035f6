// Recall by codes alone: the share of queries whose wanted row is among the first 1, 10 and 100, in percent.
import { exactSearch } from '../../core/index/exact/exact-search.ts';
import { LatticeIndex } from '../../core/index/lattice/lattice-index.ts';
import type { LatticeShape } from '../../core/index/lattice/shape.ts';
import { Sphere } from '../../core/index/lattice/sphere.ts';
import { type Matrix, matrix, type Neighbours, row } from '../../core/index/linear/matrix.ts';
import { multiply } from '../../core/index/linear/multiply.ts';
import { ProductQuantizer } from '../../core/index/pq/product-quantizer.ts';
import type { Space, Study, Training } from './study.ts';

const DEPTHS = [1, 10, 100];
export const DEEPEST = 100;
const OPQ_ROUNDS = 30;

export function recallOf(results: Pick<Neighbours, 'ids'>[], wanted: number[]): number[] {
  const ranks = results.map(({ ids }, at) => ids.indexOf(wanted[at]));
  return DEPTHS.map((depth) => (100 * ranks.filter((rank) => rank >= 0 && rank < depth).length) / ranks.length);
}

export function latticeRecallIn({ base, queries }: Space, shape: LatticeShape): number[] {
  const sphere = new Sphere(shape);
  const index = new LatticeIndex(shape);
  index.add([...new Array(base.rows).keys()], sphere.encode(sphere.nearest(base)));
  const results = queries.wanted.map((_, at) => index.scan(row(queries.vectors, at), DEEPEST));
  return recallOf(results, queries.wanted);
}

/** `shape` may have another radius, or other blocks, than the catalyzer was trained with. */
export function latticeRecall(study: Study, training: Training, shape = training.recipe.shape): Promise<number[]> {
  return study.remember(['lattice', training, shape], async () => latticeRecallIn(await study.space(training), shape));
}

/** One byte for each sub-vector, as in the paper. */
export function trainQuantizer(learn: Matrix, bits: number, rotationRounds: number): Promise<ProductQuantizer> {
  return ProductQuantizer.train(learn, { subvector: (8 * learn.columns) / bits, codewords: 256, rotationRounds });
}

/** Asymmetric distances are exact distances to the codewords, which one matrix product gives for many queries. */
async function searchCodes(quantizer: ProductQuantizer, { base, queries }: Space, threads: number) {
  const { centre, rotation, words } = quantizer.codebooks;
  const rebuilt = matrix(base.rows, base.columns);
  for (const [at, word] of quantizer.encode(base).entries()) {
    rebuilt.data.set(row(words[at % words.length], word), at * words[0].columns);
  }
  const centred = {
    ...queries.vectors,
    data: queries.vectors.data.map((value, at) => value - centre[at % base.columns]),
  };
  const turned = rotation ? await multiply(centred, rotation, { transposeRight: true }) : centred;
  return exactSearch(rebuilt, turned, DEEPEST, { threads });
}

export function quantizerRecall(
  study: Study,
  kind: 'PQ' | 'OPQ',
  bits: number,
  training: Training | null = null,
): Promise<number[]> {
  const rounds = kind === 'OPQ' ? OPQ_ROUNDS : 0;
  return study.remember(['quantizer', rounds, bits, training], async () => {
    const { learn, test } = study.data;
    const quantizer = await trainQuantizer(training ? await study.transform(training, learn) : learn, bits, rounds);
    return recallOf(await searchCodes(quantizer, await study.space(training), study.settings.threads), test.wanted);
  });
}

import { type LatticeShape, totalDimensions } from '../lattice/shape.ts';

/** All that decides how a catalyzer is trained. The same recipe on the same vectors gives the same file. */
export interface Recipe {
  shape: LatticeShape;
  /**
   * Where training starts: from random weights, as in the paper, or from a projection to which the network is added
   * as a residual. With no epochs the result is that projection alone. `pairs` needs edited copies.
   */
  start: 'random' | 'pca' | 'pairs';
  epochs: number;
  /** Units in each hidden layer, a multiple of four. */
  hidden: number;
  /** Triplets in a step. */
  batch: number;
  /** Adam's, at the first step; it falls to zero along a cosine. */
  learningRate: number;
  /** The weight of the KoLeo regulariser. */
  lambda: number;
  margin: number;
  /** A positive is one of this many nearest neighbours in the input space, unless edited copies are given. */
  positives: number;
  /** A negative is the neighbour of this rank in the output space. */
  negativeRank: number;
  /** Whether positives and negatives pass through the lattice. */
  endToEnd: boolean;
  seed: number;
}

/** Table 3 of the paper: output dimensions, and the best weight of the regulariser. */
export const PAPER_LAMBDAS: readonly (readonly [number, number])[] = [
  [16, 0.05],
  [24, 0.02],
  [32, 0.01],
  [40, 0.005],
];
const LAMBDA_RANGE = [0.002, 0.1];

/** The paper's weight where it gives one; between and beyond, along the line through its two nearest on a log scale. */
export function paperLambda(dimensions: number): number {
  const upper = Math.min(Math.max(Math.ceil((dimensions - 16) / 8), 1), PAPER_LAMBDAS.length - 1);
  const [[from, first], [to, second]] = PAPER_LAMBDAS.slice(upper - 1);
  const lambda = first * (second / first) ** ((dimensions - from) / (to - from));
  return Number(Math.min(Math.max(lambda, LAMBDA_RANGE[0]), LAMBDA_RANGE[1]).toPrecision(2));
}

/** The paper's network and losses, from random weights. */
export function paperRecipe(shape: LatticeShape): Recipe {
  return {
    shape,
    start: 'random',
    epochs: 12,
    hidden: 1024,
    batch: 128,
    learningRate: 0.0015,
    lambda: paperLambda(totalDimensions(shape)),
    margin: 0,
    positives: 10,
    negativeRank: 50,
    endToEnd: false,
    seed: 1,
  };
}

/**
 * For vectors whose nearest neighbours are what a search should find. From random weights, the first several epochs go
 * on catching up with PCA, so we start there.
 */
export function neighbourRecipe(shape: LatticeShape): Recipe {
  return { ...paperRecipe(shape), start: 'pca', learningRate: 0.001 };
}

export function pcaRecipe(shape: LatticeShape): Recipe {
  return { ...paperRecipe(shape), start: 'pca', epochs: 0 };
}

/**
 * For descriptors of photos, where a search should find what a picture was made from. The projection does nearly all
 * the work, so the network is narrow: every photo passes through it. The paper's recipe loses to PCA here, probably
 * because a photo's nearest neighbours say little about its copies.
 */
export function photoRecipe(shape: LatticeShape): Recipe {
  return { ...paperRecipe(shape), start: 'pairs', hidden: 256, epochs: 3, learningRate: 0.0003, margin: 0.1 };
}

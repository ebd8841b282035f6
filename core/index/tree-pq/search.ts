import { UsageError } from '../../base/errors.ts';
import { VectorStore } from '../exact/vector-store.ts';
import { type Matrix, type Neighbours, row } from '../linear/matrix.ts';
import { checkCount, checkVectors } from '../linear/vectors.ts';
import { ProductQuantizer } from '../pq/product-quantizer.ts';
import { PaperTree } from './paper-tree.ts';
import { defaultEffort, defaultShortlist, paperQuantizer, type Walk } from './settings.ts';
import { TreePq } from './tree-pq.ts';

export interface TreePqBuildOptions {
  /** `beam` by default. */
  walk?: Walk;
  subvector?: number;
  codewords?: number;
  /** Vectors to train the paper's quantizer on, in place of the base. The beam's is always of the base's residuals. */
  learn?: Matrix;
  /** For the paper's walk, the length of each leaf's list, which bounds the effort. */
  mostEffort?: number;
  /** For the matrix products that find those lists. */
  threads?: number;
}

export interface TreePqSearchOptions {
  /** How many leaves to visit. More are visited when these hold fewer than `top` points. */
  effort?: number;
  /** How many of the best codes to verify on the vectors. It grows with `effort` and `top` unless set. */
  shortlist?: number;
}

/**
 * Tree-PQ over vectors that it keeps in memory, so that it verifies its own shortlists. They must fit the 4 GB of a
 * WebAssembly memory. Vectors with no structure need an effort that covers much of the tree.
 */
export class TreePqSearch {
  private readonly walk: Walk;
  private readonly index: TreePq | PaperTree;
  private readonly store: VectorStore;
  private readonly dimensions: number;

  private constructor(index: TreePq | PaperTree, base: Matrix) {
    this.walk = index instanceof PaperTree ? 'paper' : 'beam';
    this.index = index;
    this.store = new VectorStore(base);
    this.dimensions = base.columns;
  }

  static async build(base: Matrix, options: TreePqBuildOptions = {}): Promise<TreePqSearch> {
    const { walk = 'beam', learn = base, mostEffort = defaultEffort('paper'), threads = 1 } = options;
    if (walk === 'beam') {
      return new TreePqSearch(
        await TreePq.build(base, { subvector: options.subvector, codewords: options.codewords }),
        base,
      );
    }
    if (walk !== 'paper') throw new UsageError(`There is no walk called ${walk}; choose beam or paper.`);
    checkVectors(base);
    checkVectors(learn, base.columns);
    checkCount('number of vectors', base.rows);
    checkCount('effort', mostEffort);
    const usual = paperQuantizer(base.columns);
    const { subvector = usual.subvector, codewords = usual.codewords } = options;
    const quantizer = await ProductQuantizer.train(learn, { subvector, codewords });
    return new TreePqSearch(await PaperTree.build(base, quantizer, mostEffort, threads), base);
  }

  /** The tree, codes and tables, without the vectors. */
  get bytesPerVector(): number {
    return this.index.bytes / this.store.size;
  }

  /** For each query, the rows of its `top` nearest, or of the whole base when that is smaller. */
  search(queries: Matrix, top: number, options: TreePqSearchOptions = {}): Neighbours[] {
    const { index, store } = this;
    const { effort = defaultEffort(this.walk) } = options;
    const { shortlist = defaultShortlist(index.quantizer, this.walk, effort, top) } = options;
    checkVectors(queries, this.dimensions);
    checkCount('number of neighbours', top);
    checkCount('effort', effort);
    checkCount('shortlist size', shortlist);
    const mostEffort = index instanceof PaperTree ? index.listLength : index.leafCount;
    const width = Math.min(top, store.size);
    const candidates = new Int32Array(Math.min(Math.max(shortlist, width), store.size));
    const ids = new Int32Array(queries.rows * width);
    const distances = new Float32Array(queries.rows * width);
    return Array.from({ length: queries.rows }, (_, at) => {
      const query = row(queries, at);
      const found = {
        ids: ids.subarray(at * width, (at + 1) * width),
        distances: distances.subarray(at * width, (at + 1) * width),
      };
      let count = index.propose(query, effort, candidates);
      for (let more = effort; count < width && more < mostEffort; ) {
        more *= 2;
        count = index.propose(query, more, candidates);
      }
      if (count >= width) store.rank(query, candidates, count, found);
      else store.rank(query, null, store.size, found);
      return found;
    });
  }
}

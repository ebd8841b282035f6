// The paper's index as its section 3.1 gives it: hierarchical k-means (Algorithm 2) with PQ codes at the leaves, and for
// each leaf a list of the leaves nearest to it. A query descends greedily and scans its leaf's list (Algorithms 3, 4).
import { Random } from '../../base/random.ts';
import { Scratch } from '../linear/arena.ts';
import { type Matrix, pickRows, row, rowRange, stackRows } from '../linear/matrix.ts';
import { multiply } from '../linear/multiply.ts';
import { distancePanels } from '../linear/panels.ts';
import { dot, relativeTo } from '../linear/vectors.ts';
import type { ProductQuantizer } from '../pq/product-quantizer.ts';
import { CodeTables } from './code-tables.ts';
import { openArena } from './kernel.ts';
import { BLOCK_POINTS, LeafCodes } from './leaf-codes.ts';
import { allRows, divide, meanOf } from './partition.ts';

/** The paper's K and C. */
const BRANCHING = 16;
const LEAF_SIZE = 100;
const LISTS_AT_ONCE = 128;

interface Cluster {
  centroid: Float32Array;
  rows: Int32Array;
  children: Cluster[];
}

function grow(vectors: Matrix, rows: Int32Array, random: Random): Cluster {
  const groups = rows.length > LEAF_SIZE ? divide(vectors, rows, BRANCHING, random) : [];
  const children = groups.length > 1 ? groups.map((group) => grow(vectors, group, random)) : [];
  return { centroid: meanOf(vectors, rows), rows, children };
}

function leavesOf(cluster: Cluster): Cluster[] {
  return cluster.children.length > 0 ? cluster.children.flatMap(leavesOf) : [cluster];
}

/**
 * Built once and never changed: a new leaf would change every list near it. The lists take four bytes an entry, and
 * finding them takes time in the square of the leaves.
 */
export class PaperTree {
  /** The length of each list: the paper's t. */
  listLength = 0;
  private readonly arena = openArena();
  private readonly heap = new Scratch(this.arena);
  private readonly scores = this.arena.allocate(BLOCK_POINTS * 4);
  readonly quantizer: ProductQuantizer;
  private readonly tables: CodeTables;
  private root = 0;

  private constructor(quantizer: ProductQuantizer) {
    this.quantizer = quantizer;
    this.tables = new CodeTables(this.arena, quantizer, quantizer.codebooks.centre);
  }

  /** The quantizer must have no rotation. */
  static async build(
    vectors: Matrix,
    quantizer: ProductQuantizer,
    listLength: number,
    threads: number,
  ): Promise<PaperTree> {
    const index = new PaperTree(quantizer);
    const root = grow(vectors, allRows(vectors.rows), new Random(1));
    const leaves = leavesOf(root);
    index.listLength = Math.min(leaves.length, listLength);
    const codes = new LeafCodes(index.arena, quantizer.codeBytes);
    const records = leaves.map(({ rows }) => index.placeLeaf(codes, vectors, rows));
    const lists = await index.placeLists(leaves, records, threads);
    index.root = index.placeCluster(root, lists);
    return index;
  }

  get bytes(): number {
    return this.arena.used;
  }

  /** Writes the shortlist into `ids`, in no order, and returns its length. */
  propose(query: Float32Array, effort: number, ids: Int32Array): number {
    const heap = this.heap.atLeast(ids.length * 8 + 8);
    const { call, integers } = this.arena;
    this.tables.fill(query);
    const visited = Math.min(effort, this.listLength);
    const count = call.walkGreedily(
      this.tables.address,
      this.root,
      this.quantizer.codeBytes,
      visited,
      ids.length,
      this.scores,
      heap,
    );
    for (let at = 0; at < count; at++) ids[at] = integers[(heap >>> 2) + 2 * at];
    return count;
  }

  private placeLeaf(codes: LeafCodes, vectors: Matrix, rows: Int32Array): number {
    const { codeBytes } = this.quantizer;
    const encoded = this.quantizer.encode(pickRows(vectors, rows));
    const biases = this.tables.biases(encoded, null);
    const leaf = codes.create(rows.length);
    for (const [point, id] of rows.entries()) {
      codes.set(leaf, point, id, biases[point], encoded.subarray(point * codeBytes, (point + 1) * codeBytes));
    }
    return leaf;
  }

  private async placeLists(leaves: Cluster[], records: number[], threads: number): Promise<Map<Cluster, number>> {
    const centroids = this.centred(leaves);
    const { arena, listLength } = this;
    const count = leaves.length;
    const addresses = arena.store(Uint32Array.from(records));
    const norms = arena.store(new Float32Array(count).map((_, at) => dot(row(centroids, at), row(centroids, at))));
    const [products, items] = [arena.allocate(count * 4), arena.allocate(count * 8)];
    const lists = new Map<Cluster, number>();
    for (let start = 0; start < count; start += LISTS_AT_ONCE) {
      const some = rowRange(centroids, start, start + LISTS_AT_ONCE);
      const block = await multiply(some, centroids, { transposeRight: true, threads });
      for (let at = 0; at < block.rows; at++) {
        const list = arena.allocate(listLength * 4);
        arena.floats.set(row(block, at), products / 4);
        arena.call.listLeaves(addresses, norms, products, count, items, list, listLength);
        lists.set(leaves[start + at], list);
      }
    }
    return lists;
  }

  /** Returns the address of a node as the kernel's `walkGreedily` reads it. */
  private placeCluster(cluster: Cluster, lists: Map<Cluster, number>): number {
    const list = lists.get(cluster);
    if (list !== undefined) return list + 1;
    const panel = distancePanels(this.centred(cluster.children));
    const node = new Uint32Array(BRANCHING + panel.length);
    node.set(cluster.children.map((child) => this.placeCluster(child, lists)));
    node.set(new Uint32Array(panel.buffer), BRANCHING);
    return this.arena.store(node);
  }

  private centred(clusters: Cluster[]): Matrix {
    const { dimensions, codebooks } = this.quantizer;
    return relativeTo(
      stackRows(
        clusters.map(({ centroid }) => centroid),
        dimensions,
      ),
      codebooks.centre,
    );
  }
}

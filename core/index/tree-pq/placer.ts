// Which leaf holds each point, as points come and go. A leaf that overflows splits by 2-means, after sending its farthest
// points down the tree again: they were placed when there were fewer leaves to choose from.
import { UsageError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { type Matrix, pickRows, row, rowRange } from '../linear/matrix.ts';
import { checkVectors, relativeTo, squaredDistance } from '../linear/vectors.ts';
import type { ProductQuantizer } from '../pq/product-quantizer.ts';
import { CentroidTree, leafNode, type TreeNode } from './centroid-tree.ts';
import { CodeTables } from './code-tables.ts';
import type { TreeArena } from './kernel.ts';
import { LeafCodes } from './leaf-codes.ts';
import { allRows, bisectDownTo, meanOf } from './partition.ts';
import type { TreeOptions } from './settings.ts';

export type FetchVectors = (ids: Int32Array) => Matrix;

/** Branches kept at each level on the way to a new point's leaf. */
const INSERTION_WIDTH = 16;
/** Of a splitting leaf's points, those that look for a leaf again. */
const RESENT_SHARE = 0.5;

export class Placer {
  readonly tree: CentroidTree;
  readonly codes: LeafCodes;
  readonly tables: CodeTables;
  readonly leafOf: Map<number, TreeNode> = new Map();
  private readonly random = new Random(1);
  private readonly overflowing = new Set<TreeNode>();
  private readonly quantizer: ProductQuantizer;
  private readonly leafSize: number;
  private readonly isResidual: boolean;

  constructor(
    arena: TreeArena,
    quantizer: ProductQuantizer,
    settings: Required<TreeOptions>,
    residualCentre: Float32Array | null,
  ) {
    this.quantizer = quantizer;
    this.leafSize = settings.leafSize;
    this.isResidual = residualCentre !== null;
    this.tree = new CentroidTree(arena, { ...settings, dimensions: quantizer.dimensions }, this.random);
    this.codes = new LeafCodes(arena, quantizer.codeBytes);
    this.tables = new CodeTables(arena, quantizer, residualCentre ?? quantizer.codebooks.centre);
  }

  /** A leaf with room for `count` points. */
  emptyLeaf(centroid: Float32Array, count: number): TreeNode {
    return leafNode(centroid, this.codes.create(count, this.isResidual ? centroid : undefined), count);
  }

  /** A leaf of these points, yet to be put in the tree. `known` are their codes, unless those are of residuals. */
  makeLeaf(ids: Int32Array, vectors: Matrix, known?: Uint8Array): TreeNode {
    const { codeBytes } = this.quantizer;
    const leaf = this.emptyLeaf(meanOf(vectors, allRows(ids.length)), ids.length);
    const { codes, biases } = this.encode(vectors, leaf.centroid, known);
    for (let point = 0; point < ids.length; point++) {
      const code = codes.subarray(point * codeBytes, (point + 1) * codeBytes);
      this.codes.set(leaf.address, point, ids[point], biases[point], code);
      this.leafOf.set(ids[point], leaf);
    }
    return leaf;
  }

  /** Puts one vector in its nearest leaf, which may then be waiting for `splitOverflowing`. */
  insert(id: number, vector: Matrix, known?: Uint8Array): void {
    if (!this.tree.root) {
      this.tree.plant([this.makeLeaf(Int32Array.of(id), vector, known)]);
      return;
    }
    const leaf = this.tree.nearestLeaf(vector.data, INSERTION_WIDTH);
    const { codes, biases } = this.encode(vector, leaf.centroid, known);
    this.codes.append(leaf.address, id, biases[0], codes);
    this.leafOf.set(id, leaf);
    const count = this.codes.count(leaf.address);
    // Residual codes depend on the centroid, which must then stay where it is until the leaf splits.
    if (!this.isResidual) this.tree.pull(leaf, vector.data, 1 / count);
    // A leaf that was made too large holds equal vectors, and is not tried again until it has doubled.
    const { firstCount = 0 } = leaf;
    if (count > (firstCount > this.leafSize ? 2 * firstCount : this.leafSize)) this.overflowing.add(leaf);
  }

  remove(id: number): void {
    const leaf = this.leafOf.get(id);
    if (!leaf) return;
    this.leafOf.delete(id);
    this.codes.remove(leaf.address, this.codes.ids(leaf.address).indexOf(id));
    if (this.codes.count(leaf.address) === 0) this.replace(leaf, []);
  }

  /** Nothing changes until a leaf's vectors are in hand, so a fetch that fails only leaves it too large for now. */
  splitOverflowing(fetchVectors: FetchVectors): void {
    for (const leaf of this.overflowing) {
      const ids = this.codes.ids(leaf.address);
      const vectors = fetchVectors(ids.slice());
      checkVectors(vectors, this.quantizer.dimensions);
      if (vectors.rows !== ids.length) {
        throw new UsageError(
          `fetchVectors returned ${vectors.rows} vectors for ${ids.length} ids; return one for each, in order.`,
        );
      }
      this.split(leaf, ids, vectors);
    }
  }

  private split(leaf: TreeNode, ids: Int32Array, vectors: Matrix): void {
    const points = allRows(ids.length);
    const codes = Array.from(points, (point) => this.codes.code(leaf.address, point));
    const distances = Float64Array.from(points, (point) => squaredDistance(row(vectors, point), leaf.centroid));
    const farthestKept = distances.toSorted()[Math.floor((1 - RESENT_SHARE) * (ids.length - 1))];
    const kept = points.filter((point) => distances[point] <= farthestKept);
    const leaves = bisectDownTo(vectors, kept, Math.min(kept.length - 1, this.leafSize), this.random).map((part) => {
      const known = Buffer.concat(Array.from(part, (point) => codes[point]));
      return this.makeLeaf(
        part.map((point) => ids[point]),
        pickRows(vectors, part),
        known,
      );
    });
    this.replace(leaf, leaves);
    // Kept points that are all equal make no new leaf, and the resent might come straight back, for ever.
    if (leaves.length === 1) leaves[0].firstCount = ids.length;
    for (const point of points.filter((at) => distances[at] > farthestKept)) {
      this.insert(ids[point], rowRange(vectors, point, point + 1), codes[point]);
    }
  }

  private replace(leaf: TreeNode, leaves: TreeNode[]): void {
    this.overflowing.delete(leaf);
    this.tree.replaceLeaf(leaf, leaves);
    this.codes.destroy(leaf.address);
  }

  private encode(vectors: Matrix, centroid: Float32Array, known?: Uint8Array) {
    const origin = this.isResidual ? centroid : null;
    const codes = origin
      ? this.quantizer.encode(relativeTo(vectors, origin))
      : (known ?? this.quantizer.encode(vectors));
    return { codes, biases: this.tables.biases(codes, origin) };
  }
}

// `lookalike/index`: the vector indexes, for other programs. Every name here is a promise to keep it working.
// Distances are squared. Bad arguments throw `UsageError`; damaged or newer saved bytes throw `LookalikeError`.
// Importing it turns off onnxruntime's telemetry. A worker thread cannot, so import it on the main thread first.
export { LookalikeError, UsageError } from '../base/errors.ts';
export { type ExactOptions, ExactSearch, exactSearch } from './exact/exact-search.ts';
export { LatticeCoder } from './lattice/coder.ts';
export { LatticeIndex } from './lattice/lattice-index.ts';
export { type LatticeOptions, LatticeSearch } from './lattice/search.ts';
export { type Matrix, matrix, type Neighbours } from './linear/matrix.ts';
export { ProductQuantizer } from './pq/product-quantizer.ts';
export type { PqOptions } from './pq/train.ts';
export { type TreePqBuildOptions, TreePqSearch, type TreePqSearchOptions } from './tree-pq/search.ts';
export type { ShortlistOptions, TreeOptions, Walk } from './tree-pq/settings.ts';
export { type AddOptions, TreePq } from './tree-pq/tree-pq.ts';
export { readVectors } from './vector-files/read.ts';

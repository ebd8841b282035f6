// What each kind of space is for: which codes it keeps, and which index answers at which size.
import type { Codebooks } from '../index/codebooks.ts';

/** The `sole` space of a model without a deep pass does the work of both the others. */
export type Role = 'sole' | 'copy' | 'subject';
/** `signs` is the lattice behind its sign filter. In a sole space, `tree-pq` has the sieve beside it. */
export type IndexKind = 'exact' | 'tree-pq' | 'lattice' | 'signs';
/** A `search` is one query that somebody waits for; `candidates` are looked up for many pictures together. */
export type Purpose = 'search' | 'candidates';

export const CODEBOOKS_OF: Record<Role, readonly (keyof Codebooks)[]> = {
  sole: ['pq', 'catalyzer'],
  copy: ['catalyzer'],
  subject: ['pq'],
};

/**
 * Up to `exactUpTo` descriptors, exact search takes about as much of the processor as the index, or less.
 * The measurements are in docs/figures.md.
 */
export const INDEX_FOR: Record<Role, Record<Purpose, { index: IndexKind; exactUpTo: number }>> = {
  sole: { search: { index: 'lattice', exactUpTo: 500 }, candidates: { index: 'tree-pq', exactUpTo: 40_000 } },
  copy: { search: { index: 'lattice', exactUpTo: 500 }, candidates: { index: 'signs', exactUpTo: 40_000 } },
  subject: { search: { index: 'tree-pq', exactUpTo: 500 }, candidates: { index: 'tree-pq', exactUpTo: 30_000 } },
};

export function hasIndex(role: Role, kind: IndexKind): boolean {
  return kind === 'exact' || CODEBOOKS_OF[role].includes(kind === 'tree-pq' ? 'pq' : 'catalyzer');
}

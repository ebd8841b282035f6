// A search is not repeated when the library changes, and cannot be once what it asked by is discarded.
import type { Match, SearchResult } from '../../core/engine/contract.ts';
import { cache } from '../engine/queries.ts';

const SEARCHES = { queryKey: ['search'] };

/** A tile that stood for several files goes on with the next of them. */
function without(match: Match, gone: ReadonlySet<string>): Match[] {
  const listed = [match, ...(match.copies?.items ?? [])];
  const [first, ...items] = listed.filter(({ photo }) => !gone.has(photo.path));
  if (!first || !match.copies) return first ? [first] : [];
  return [{ ...first, copies: { total: match.copies.total - (listed.length - 1 - items.length), items } }];
}

export function dropFromSearches(gone: ReadonlySet<string>): void {
  cache.setQueriesData<SearchResult>(
    SEARCHES,
    (result) => result && { ...result, matches: result.matches.flatMap((match) => without(match, gone)) },
  );
}

export function searchAgain(): void {
  void cache.invalidateQueries(SEARCHES);
}

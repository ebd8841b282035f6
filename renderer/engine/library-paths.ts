import { useMemo } from 'react';
import { fromLibraryFolders } from '../words/places.ts';
import { useEngine } from './queries.ts';

/** Shortens a path to start at its library folder, for `placeAmong`. */
export function useLibraryPaths(): (path: string) => string {
  const folders = useEngine('status', {}).data?.folders;
  return useMemo(() => fromLibraryFolders(folders?.map(({ path }) => path) ?? []), [folders]);
}

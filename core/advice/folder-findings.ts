// Finds the folders whose files are mostly kept elsewhere, from the suggestions for single files. It proves nothing of
// its own: what may go from such a folder is exactly what is suggested there.
import { dirname } from 'node:path';
import { isWithin } from '../base/paths.ts';

/** The suggested files of one directory whose stand-ins are in another, or in the same. */
export interface Flow {
  from: string;
  keptIn: string;
  files: number;
  bytes: number;
}

export interface FolderFinding {
  path: string;
  /** Photos and other media, at any depth. */
  files: number;
  /** Those of them that are suggested, and the bytes that this frees. */
  redundant: number;
  gain: number;
  /** Those of the suggested whose stand-in is outside it. */
  elsewhere: number;
  /** Where those stand-ins are, the folder with the most first. */
  keptIn: string[];
}

/** A folder is a finding when more than this share of its files is kept outside it: "mostly". */
const MOSTLY = 1 / 2;

/** The directory and those above it that are in the library, from the top down. */
function foldersDownTo(directory: string, roots: readonly string[]): string[] {
  const folders: string[] = [];
  for (let folder = directory; roots.some((root) => isWithin(folder, root)); folder = dirname(folder)) {
    folders.unshift(folder);
    if (dirname(folder) === folder) break;
  }
  return folders;
}

const sumOf = (flows: readonly Flow[], part: 'files' | 'bytes'): number =>
  flows.reduce((sum, flow) => sum + flow[part], 0);

/** One folder for each tree that parts from the way to `path`: the deepest that has all its stand-ins there. */
function placesOf(path: string, outward: readonly Flow[], roots: readonly string[]): string[] {
  const treeOf = ({ keptIn }: Flow): string =>
    foldersDownTo(keptIn, roots).find((folder) => !isWithin(path, folder)) ?? keptIn;
  return [...Map.groupBy(outward, treeOf)]
    .map(([tree, flows]) => {
      const holdsAll = (folder: string): boolean => flows.every(({ keptIn }) => isWithin(keptIn, folder));
      return { place: foldersDownTo(flows[0].keptIn, roots).findLast(holdsAll) ?? tree, files: sumOf(flows, 'files') };
    })
    .sort((a, b) => b.files - a.files || (a.place < b.place ? -1 : 1))
    .map(({ place }) => place);
}

/** Each finding once, at the highest folder for which it holds, and most space first. No two are nested. */
export function findDuplicateFolders(
  flows: readonly Flow[],
  roots: readonly string[],
  filesBelow: (folder: string) => number,
): FolderFinding[] {
  const findings: FolderFinding[] = [];
  const ways = flows.map((flow) => ({ flow, folders: foldersDownTo(flow.from, roots) }));

  function descend(below: typeof ways, depth: number): void {
    for (const [path, within] of Map.groupBy(below, ({ folders }) => folders.at(depth))) {
      if (path === undefined) continue;
      const all = within.map(({ flow }) => flow);
      const outward = all.filter(({ keptIn }) => !isWithin(keptIn, path));
      const files = outward.length > 0 ? filesBelow(path) : 0;
      const elsewhere = sumOf(outward, 'files');
      if (elsewhere > files * MOSTLY) {
        const [redundant, gain] = [sumOf(all, 'files'), sumOf(all, 'bytes')];
        findings.push({ path, files, redundant, gain, elsewhere, keptIn: placesOf(path, outward, roots) });
      } else {
        descend(within, depth + 1);
      }
    }
  }
  descend(ways, 0);
  return findings.sort((a, b) => b.gain - a.gain || (a.path < b.path ? -1 : 1));
}

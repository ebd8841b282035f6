// The library's folders as a tree, from the list of those that hold photos.
import { folderOf } from '../words/paths.ts';
import type { Section } from './layout.ts';

export interface FolderNode {
  path: string;
  /** At any depth. */
  photos: number;
  children: FolderNode[];
}

export interface TreeRow extends FolderNode {
  level: number;
}

const byName = new Intl.Collator(undefined, { numeric: true });

/** The tops are the library's own folders; a photo outside all of them hangs from the top of its drive. */
export function buildTree(roots: string[], directories: Section[]): FolderNode[] {
  const nodes = new Map<string, FolderNode>();
  const tops: FolderNode[] = [];
  for (const { title, count } of directories) {
    let orphan: FolderNode | undefined;
    for (let path = title; ; path = folderOf(path)) {
      const known = nodes.get(path);
      const node = known ?? { path, photos: 0, children: [] };
      nodes.set(path, node);
      node.photos += count;
      if (orphan) node.children.push(orphan);
      orphan = known ? undefined : node;
      if (roots.includes(path) || [path, ''].includes(folderOf(path))) break;
    }
    if (orphan) tops.push(orphan);
  }
  const sort = (siblings: FolderNode[]) => siblings.sort((a, b) => byName.compare(a.path, b.path));
  for (const { children } of nodes.values()) sort(children);
  return sort(tops);
}

export function visibleRows(nodes: FolderNode[], isOpen: (row: TreeRow) => boolean, level = 1): TreeRow[] {
  return nodes.flatMap((node) => {
    const row = { ...node, level };
    return [row, ...(isOpen(row) ? visibleRows(node.children, isOpen, level + 1) : [])];
  });
}

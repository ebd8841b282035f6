// Which files a stored decision is about. A mark names content; its path only tells identical files apart.
import { basename } from 'node:path';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord } from '../../store/files.ts';
import type { Mark } from '../../store/marks.ts';

/**
 * The files that each mark applies to, among `twins`, which are all the files with the marks' content. When the marked
 * file cannot be told any more, that is all of them, which errs toward keeping photos.
 */
export function resolveMarks(marks: Mark[], twins: FileRecord[]): { mark: Mark; files: FileRecord[] }[] {
  if (marks.length === 0) return [];
  const byPath = new Map(twins.map((file) => [file.path, file]));
  return marks.map((mark) => {
    const isAboutContent = mark.kind === 'apart' && !mark.others.includes(mark.hash);
    const marked = isAboutContent ? undefined : byPath.get(mark.path);
    return { mark, files: marked ? [marked] : twins };
  });
}

/** Points marks at where their files went. Files with ids above `lastKnownFile` are new in this scan. */
export function followMovedFiles({ db, marks, files, groups }: Catalogue, lastKnownFile: number): void {
  db.transaction(() => {
    for (const [hash, displaced] of Map.groupBy(marks.displaced(), (mark) => mark.hash)) {
      const twins = files.withHash(hash);
      const byInode = new Map(twins.map((file) => [file.inode, file]));
      const arrived = twins.filter((file) => file.id > lastKnownFile);
      const byName = Map.groupBy(arrived, (file) => basename(file.path));
      for (const mark of displaced) {
        const likely = byName.get(basename(mark.path)) ?? arrived;
        const moved = (mark.inode !== null && byInode.get(mark.inode)) || (likely.length === 1 && likely[0]);
        if (!moved) continue;
        marks.move(mark.id, moved);
        groups.markStale(moved.picture);
      }
    }
  });
}

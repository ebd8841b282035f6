// Finds identical media. A file is opened only when another has its size, and read whole only when a small part agrees.
import { checkpoint, type Job } from '../../base/job.ts';
import { isWithin } from '../../base/paths.ts';
import { inodeOf, statOf } from '../../library/disk.ts';
import { hashFile, sampleFile } from '../../library/hash.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { UnreadFile } from '../../store/unread.ts';
import { recordFile, stampOf } from '../listing/file-state.ts';

/** Null for a file that cannot be read, or is no longer as it was listed. The next scan tries it again. */
async function read(
  { unread }: Catalogue,
  file: UnreadFile,
  job: Job,
  digest: (path: string) => Promise<string>,
): Promise<string | null> {
  await checkpoint(job);
  try {
    const hash = await digest(file.path);
    const stats = await statOf(file.path);
    const [modifiedNs, changedNs] = [String(stats.mtimeNs), String(stats.ctimeNs)];
    const now = { ...file, inode: inodeOf(stats), size: Number(stats.size), modifiedNs, changedNs };
    return stampOf(now) === stampOf(file) ? hash : null;
  } catch {
    job.signal?.throwIfAborted();
    unread.markFailed(file.path);
    return null;
  }
}

/** Those of one size whose sample another file has too. `away` are the library folders that are offline. */
async function likelyTwins(catalogue: Catalogue, size: number, away: string[], job: Job): Promise<UnreadFile[]> {
  const files = catalogue.unread.ofSize(size).filter(({ path }) => !away.some((folder) => isWithin(path, folder)));
  for (const file of files.filter(({ sample }) => sample === null)) {
    file.sample = await read(catalogue, file, job, sampleFile);
    if (file.sample !== null) catalogue.unread.put(file);
  }
  const hashed = new Set(catalogue.pictures.samplesOfSize(size));
  return [...Map.groupBy(files, ({ sample }) => sample)].flatMap(([sample, alike]) =>
    sample !== null && (alike.length > 1 || hashed.has(sample)) ? alike : [],
  );
}

/** One file at a time, since a disk that reads two videos at once spends its time seeking. `afterEach` runs between. */
export async function hashLikelyTwins(
  catalogue: Catalogue,
  away: string[],
  job: Job,
  afterEach: () => Promise<void>,
): Promise<void> {
  const { db, unread, pictures } = catalogue;
  const likely: UnreadFile[][] = [];
  for (const size of unread.sharedSizes()) likely.push(await likelyTwins(catalogue, size, away, job));
  const files = likely.flat();
  for (const [done, file] of files.entries()) {
    job.onProgress?.('hashing', done, files.length);
    const hash = await read(catalogue, file, job, (path) => hashFile(path, job.signal));
    const { kind, sample, ...state } = file;
    if (hash === null || sample === null) continue;
    db.transaction(() => {
      const picture = unread.at(file.path) && pictures.putMedia(hash, file.size, sample);
      if (picture !== undefined) recordFile(catalogue, state, picture, kind);
    });
    await afterEach();
  }
}

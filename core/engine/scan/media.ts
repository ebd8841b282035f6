// Finds identical media. A file is opened only when another has its size, and read whole only when a small part agrees.
import { checkpoint, type Job } from '../../base/job.ts';
import { isWithin } from '../../base/paths.ts';
import { inodeOf, statOf } from '../../library/disk.ts';
import { hashFile, sampleFile } from '../../library/hash.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { UnreadFile } from '../../store/unread.ts';
import { recordFile, stampOf } from '../listing/file-state.ts';
import { Batches } from './batches.ts';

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

/** Runs `work` on each file in turn, and the writes that it returns in few transactions. */
async function eachThenWrite(
  { db }: Catalogue,
  files: readonly UnreadFile[],
  work: (file: UnreadFile, at: number) => Promise<() => void>,
): Promise<void> {
  using batches = new Batches(db);
  for (const [at, file] of files.entries()) batches.add(await work(file, at));
}

/** Those whose size and sample another file has too. */
function likelyTwins({ pictures }: Catalogue, files: readonly UnreadFile[]): UnreadFile[] {
  return [...Map.groupBy(files, ({ size }) => size)].flatMap(([size, ofSize]) => {
    const hashed = new Set(pictures.samplesOfSize(size));
    return [...Map.groupBy(ofSize, ({ sample }) => sample)].flatMap(([sample, alike]) =>
      sample !== null && (alike.length > 1 || hashed.has(sample)) ? alike : [],
    );
  });
}

/**
 * One file at a time, since a disk that reads two videos at once spends its time seeking. `away` are the library
 * folders that are offline, and `between` runs between files.
 */
export async function hashLikelyTwins(
  catalogue: Catalogue,
  away: string[],
  job: Job,
  between: () => Promise<void>,
): Promise<void> {
  const { unread, pictures } = catalogue;
  const sameSized = unread
    .sharedSizes()
    .flatMap((size) => unread.ofSize(size))
    .filter(({ path }) => !away.some((folder) => isWithin(path, folder)));

  const unsampled = sameSized.filter(({ sample }) => sample === null);
  await eachThenWrite(catalogue, unsampled, async (file, done) => {
    job.onProgress?.('sampling', done, unsampled.length);
    file.sample = await read(catalogue, file, job, sampleFile);
    // A file may have been held or excluded meanwhile.
    return () => void (file.sample !== null && unread.at(file.path) && unread.put(file));
  });

  const likely = likelyTwins(catalogue, sameSized);
  await eachThenWrite(catalogue, likely, async (file, done) => {
    await between();
    job.onProgress?.('hashing', done, likely.length);
    const hash = await read(catalogue, file, job, (path) => hashFile(path, job.signal));
    const { kind, sample, ...state } = file;
    return () => {
      const picture = hash && sample && unread.at(file.path) && pictures.putMedia(hash, file.size, sample);
      if (picture) recordFile(catalogue, state, picture, kind);
    };
  });
}

// Reads the backlog: each content is decoded and described once, however many files hold it.

import { dirname } from 'node:path';
import { eachConcurrently, type Job } from '../../base/job.ts';
import type { Description } from '../../describe/describe-picture.ts';
import { UnreadableError } from '../../imaging/unreadable.ts';
import { hashFile } from '../../library/hash.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileState } from '../../store/files.ts';
import { recordFile, stampOf } from '../listing/file-state.ts';
import type { PhotoWorkers } from '../processes/photo-workers.ts';

/** Files in flight for each worker, so that none waits for the engine between two photos. */
const QUEUE_DEPTH = 4;
/** Descriptions are committed together this often, which is also about what a killed scan loses. */
const BATCH_MILLISECONDS = 200;

/**
 * Returns how many photos got their description in this run. `afterEach` runs between files. Without a `space`, as when
 * the network's weights cannot be had, pictures are decoded and left to wait for their descriptors.
 */
export async function describeBacklog(
  catalogue: Catalogue,
  workers: PhotoWorkers,
  space: Space | null,
  job: Job,
  afterEach: () => Promise<void>,
): Promise<number> {
  const { db, backlog, pictures, files, skipped, unread } = catalogue;
  const total = backlog.count();
  const underWay = new Map<string, Promise<void>>();
  const described = new Set<number>();
  const unwritten: { file: FileState; description: Description }[] = [];
  let [done, decoded, writtenAt] = [0, 0, 0];

  function write(): void {
    const batch = unwritten.splice(0);
    if (batch.length === 0) return;
    db.transaction(() => {
      for (const { file, description } of batch) {
        const picture = pictures.put(description);
        if (space) space.add(picture, description.descriptors);
        else pictures.markAwaitingModel(picture);
        recordFile(catalogue, file, picture);
        described.add(picture);
      }
    });
    writtenAt = performance.now();
  }

  async function describe(file: FileState): Promise<void> {
    const description = await (space ? workers.describe({ path: file.path }) : workers.decode({ path: file.path }));
    unwritten.push({ file, description });
    decoded++;
    if (performance.now() - writtenAt > BATCH_MILLISECONDS) write();
  }

  async function enter(file: FileState): Promise<void> {
    // Only a file as long as another can be its twin; the rest are read once, by the worker.
    const mayBeKnown = pictures.anyDescribedOfSize(file.size) || backlog.hasSeveralOfSize(file.size);
    const hash = mayBeKnown ? await hashFile(file.path).catch(() => null) : null;
    if (hash === null) return describe(file);

    if (underWay.has(hash)) await underWay.get(hash)?.catch(() => {});
    if (unwritten.some(({ description }) => description.hash === hash)) write();
    const known = pictures.describedWithHash(hash);
    if (known !== undefined) {
      db.transaction(() => recordFile(catalogue, file, known));
      if (described.has(known)) decoded++;
      return;
    }
    const description = describe(file).finally(() => underWay.delete(hash));
    underWay.set(hash, description);
    return description;
  }

  function skip(file: FileState, { message, lasting }: UnreadableError): void {
    db.transaction(() => {
      const outdated = files.at(file.path);
      if (outdated) files.remove(outdated.id);
      skipped.put({ path: file.path, reason: message, stamp: lasting ? stampOf(file) : null }, dirname(file.path));
      if (lasting) unread.put({ ...file, kind: 'picture', sample: null });
    });
  }

  job.onProgress?.('describing', 0, total);
  await eachConcurrently(backlog.files(), workers.count * QUEUE_DEPTH, job, async (file) => {
    try {
      await enter(file);
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      skip(file, error);
    }
    job.onProgress?.('describing', ++done, total);
    await afterEach();
  }).finally(write);
  return decoded;
}

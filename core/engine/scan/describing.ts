// Reads the backlog: each content is decoded and described once, however many files hold it.

import { eachConcurrently, type Job } from '../../base/job.ts';
import type { Description } from '../../describe/describe-picture.ts';
import { UnreadableError } from '../../imaging/unreadable.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Waiting } from '../../store/backlog.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileState } from '../../store/files.ts';
import { companionsOn, recordFile, skipFile, stateOf } from '../listing/file-state.ts';
import type { PhotoWorkers } from '../processes/photo-workers.ts';
import { Batches } from './batches.ts';

/** Files in flight for each worker, so that none waits for the engine between two photos. */
const QUEUE_DEPTH = 4;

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
  const { db, backlog, pictures, files } = catalogue;
  const total = backlog.count();
  /** By the hash that the file was thought to have, until the description is stored. */
  const underWay = new Map<string, Promise<Description>>();
  const batches = new Batches(db);
  let [done, decoded] = [0, 0];

  /** Null for a file that was in an early group and has been held or excluded since. */
  function stateNow({ file, hash }: Waiting): FileState | null {
    if (hash === null) return file;
    const record = files.at(file.path);
    return record ? stateOf({ ...file, companions: companionsOn(file) }, record) : null;
  }

  function store(description: Description): number {
    const known = pictures.describedWithHash(description.hash);
    if (known !== undefined) return known;
    const picture = pictures.put(description);
    if (space) space.add(picture, description.descriptors);
    else pictures.markAwaitingModel(picture);
    return picture;
  }

  function record(waiting: Waiting, picture: number): void {
    const file = stateNow(waiting);
    if (!file) return;
    recordFile(catalogue, file, picture);
    decoded++;
  }

  async function enter(waiting: Waiting): Promise<void> {
    const { file, hash } = waiting;
    // A twin's file may have failed or changed, and then this one is read after all.
    const ofTwin = hash !== null && underWay.has(hash) ? await underWay.get(hash)?.catch(() => null) : null;
    if (ofTwin?.hash === hash) return batches.add(() => record(waiting, store(ofTwin)));
    const known = hash === null ? undefined : pictures.describedWithHash(hash);
    if (known !== undefined) return batches.add(() => record(waiting, known));
    if (!stateNow(waiting)) return;

    const describing = space
      ? workers.describe({ path: file.path }, { orPreview: true })
      : workers.decode({ path: file.path });
    if (hash !== null) underWay.set(hash, describing);
    const description = await describing;
    batches.add(() => {
      record(waiting, store(description));
      if (hash !== null) underWay.delete(hash);
    });
  }

  job.onProgress?.('describing', 0, total);
  await eachConcurrently(backlog.entries(), workers.count * QUEUE_DEPTH, job, async (waiting) => {
    try {
      await enter(waiting);
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      db.transaction(() => stateNow(waiting) && skipFile(catalogue, waiting.file, error));
    }
    job.onProgress?.('describing', ++done, total);
    await afterEach();
  }).finally(() => batches.flush());
  return decoded;
}

// Describes the subject of each picture from its stored thumbnail, so that no file is read and no drive is needed.

import { LookalikeError } from '../../base/errors.ts';
import { eachConcurrently, type Job } from '../../base/job.ts';
import { UnreadableError } from '../../imaging/unreadable.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Spaces } from '../../retrieval/spaces.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { regionsOf } from '../processes/photo-tasks.ts';
import type { PhotoWorkers } from '../processes/photo-workers.ts';

/** As many as a worker has in hand. With no more in the queue, a pause or a clean-up finds the workers free at once. */
const QUEUE_DEPTH = 2;

export function needsDeepPass({ pictures }: Catalogue, spaces: Spaces): boolean {
  return spaces.subject !== undefined && pictures.anyUnfinishedSubject();
}

/** Progress counts all the library's pictures, so that a pass which resumes does not start from zero. */
export async function describeSubjects(
  catalogue: Catalogue,
  workers: PhotoWorkers,
  space: Space,
  job: Job,
  afterEach: () => Promise<void>,
): Promise<void> {
  const { db, pictures, settings } = catalogue;
  const weights = settings.get('model')?.sha256;
  const waiting = pictures.withoutSubject();
  let done = pictures.countWithSubject();
  const total = done + waiting.length;

  async function describe(picture: number): Promise<Float32Array[] | undefined> {
    const stored = pictures.get(picture);
    try {
      return (
        stored && (await workers.describeSubject({ bytes: stored.thumbnail }, { regions: regionsOf(stored.inner) }))
      );
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
      // The quick pass's descriptor still finds a picture whose thumbnail is damaged.
      return error.lasting ? [] : undefined;
    }
  }

  job.onProgress?.('studying', done, total);
  await eachConcurrently(waiting, workers.count * QUEUE_DEPTH, job, async (picture) => {
    const vectors = await describe(picture);
    db.transaction(() => {
      if (settings.get('model')?.sha256 !== weights)
        throw new LookalikeError('The library changed its model during the deep pass; scan again.');
      if (!vectors) return;
      space.add(picture, vectors);
      pictures.markSubjectDescribed(picture);
    });
    job.onProgress?.('studying', ++done, total);
    await afterEach();
  });
}

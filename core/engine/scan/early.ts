import type { Job } from '../../base/job.ts';

const EARLY_MILLISECONDS = 4000;

/**
 * For someone who is watching a long stage: returns a step that does `work`, if `wanted`, when a while has passed since
 * it last did. The work's progress does not show.
 */
export function occasionally(
  wanted: boolean | undefined,
  job: Job,
  work: (job: Job) => Promise<void>,
): () => Promise<void> {
  let dueAt = wanted ? performance.now() + EARLY_MILLISECONDS : Number.POSITIVE_INFINITY;
  return async () => {
    if (performance.now() < dueAt) return;
    dueAt = Number.POSITIVE_INFINITY;
    await work({ ...job, onProgress: undefined });
    dueAt = performance.now() + EARLY_MILLISECONDS;
  };
}

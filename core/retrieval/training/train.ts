// Refits a space's codebooks to a library, and keeps each only if it finds more originals than the present one.
import { rm } from 'node:fs/promises';
import type { Job } from '../../base/job.ts';
import { LEAST_PHOTOS_TO_TRAIN, MOST_PHOTOS_TO_TRAIN, storedCodebooks } from '../coding.ts';
import type { Storage } from '../storage.ts';
import { type Editor, makeExamples } from './examples.ts';
import { improves, mean } from './judge.ts';
import type { Outcomes } from './result.ts';
import type { Trainer } from './tasks.ts';

export interface TrainingMeans {
  editor: Editor;
  /** Where a run that is stopped leaves what it has learnt. */
  checkpointFolder: string;
}

/** A space that is too small to train on has no outcomes. */
export async function train(
  storage: Storage,
  trainer: Trainer,
  { editor, checkpointFolder }: TrainingMeans,
  job: Job,
): Promise<Outcomes> {
  const pictures = storage.sample(MOST_PHOTOS_TO_TRAIN);
  const present = storedCodebooks(storage);
  if (!present || pictures.length < LEAST_PHOTOS_TO_TRAIN) return {};
  const { epoch } = storage;
  const parts = (['catalyzer', 'pq'] as const).filter((part) => present[part]);

  const { learning, trial } = await makeExamples(storage, editor, pictures, parts.includes('catalyzer'), job);
  const fitted = await trainer('fit', { ...learning, parts, checkpointFolder }, job);
  // With it go the checkpoints of runs that were stopped when the library held other photos.
  await rm(checkpointFolder, { recursive: true, force: true });

  const [before, after] = await trainer('compare', { trial, present, fitted }, job);
  const outcomes: Outcomes = {};
  const codebooks = { ...present };
  for (const part of parts) {
    const kept = improves(before[part], after[part]);
    outcomes[part] = { before: mean(before[part]), after: mean(after[part]), kept };
    if (kept) codebooks[part] = fitted[part];
  }
  if (parts.some((part) => outcomes[part]?.kept)) await trainer('swap', { codebooks, epoch }, job);
  return outcomes;
}

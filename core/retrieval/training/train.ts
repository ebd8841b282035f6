// Refits the codebooks to a library, and keeps each of the two only if it finds more originals than the present one.
import { rm } from 'node:fs/promises';
import type { Job } from '../../base/job.ts';
import type { Codebooks } from '../../index/codebooks.ts';
import { LEAST_PHOTOS_TO_TRAIN, MOST_PHOTOS_TO_TRAIN, storedCodebooks } from '../coding.ts';
import type { Storage } from '../storage.ts';
import { type Editor, makeExamples } from './examples.ts';
import { improves, mean } from './judge.ts';
import type { Trainer } from './tasks.ts';

/** Recall is a share of edited copies, by codes alone, averaged over the first 1, 10 and 100 results. */
export interface Outcome {
  before: number;
  after: number;
  kept: boolean;
}

export interface TrainingResult {
  kept: boolean;
  /** One sentence for the user. */
  summary: string;
  /** Null when the library is too small to train on. */
  recall: { treePq: Outcome; lattice: Outcome } | null;
}

export interface TrainingMeans {
  editor: Editor;
  /** Where a run that is stopped leaves what it has learnt. */
  checkpointFolder: string;
}

function summarise({ treePq, lattice }: NonNullable<TrainingResult['recall']>): string {
  const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
  const words = (name: string, { before, after, kept }: Outcome) =>
    `${kept ? 'replaced' : 'left'} the ${name} (recall ${percent(after)} refitted, against ${percent(before)})`;
  return `Training ${words('PQ codebooks', treePq)} and ${words('catalyzer', lattice)}.`;
}

export async function train(
  storage: Storage,
  trainer: Trainer,
  { editor, checkpointFolder }: TrainingMeans,
  job: Job,
): Promise<TrainingResult> {
  const pictures = storage.pictures.sample(MOST_PHOTOS_TO_TRAIN);
  const present = storedCodebooks(storage);
  if (!present || pictures.length < LEAST_PHOTOS_TO_TRAIN) {
    const least = LEAST_PHOTOS_TO_TRAIN.toLocaleString('en');
    const summary = `Training needs ${least} different photos and this library has ${pictures.length}, so nothing changed.`;
    return { kept: false, summary, recall: null };
  }
  const epoch = storage.settings.get('codeEpoch');

  const { learning, trial } = await makeExamples(storage, editor, pictures, job);
  const fitted = await trainer('fit', { ...learning, checkpointFolder }, job);
  // With it go the checkpoints of runs that were stopped when the library held other photos.
  await rm(checkpointFolder, { recursive: true, force: true });

  const [before, after] = await trainer('compare', { trial, present, fitted }, job);
  const judge = (part: keyof Codebooks): Outcome => ({
    before: mean(before[part]),
    after: mean(after[part]),
    kept: improves(before[part], after[part]),
  });
  const recall = { treePq: judge('pq'), lattice: judge('catalyzer') };
  const kept = recall.treePq.kept || recall.lattice.kept;
  if (kept) {
    const codebooks = {
      pq: (recall.treePq.kept ? fitted : present).pq,
      catalyzer: (recall.lattice.kept ? fitted : present).catalyzer,
    };
    await trainer('swap', { codebooks, epoch }, job);
  }
  return { kept, summary: summarise(recall), recall };
}

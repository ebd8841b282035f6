// The spaces of a library's model: the copy space, and the subject space where the model has a deep pass.
import type { SpaceName } from '../base/descriptor.ts';
import type { Job } from '../base/job.ts';
import { LEAST_PHOTOS_TO_TRAIN } from './coding.ts';
import { Space, type SpaceSpec } from './space.ts';
import type { Storage } from './storage.ts';
import { resultOf, type TrainingResult } from './training/result.ts';
import type { Trainer } from './training/tasks.ts';
import type { TrainingMeans } from './training/train.ts';

export interface ModelSpaces extends SpaceSpec {
  /** `similar` is the cosine below which two pictures seldom show the same subject. */
  subject?: SpaceSpec & { similar: number };
}

export class Spaces {
  readonly copy: Space;
  readonly model: () => ModelSpaces;
  private readonly second: Space;

  /** `model` is asked each time, since another process may have changed it. */
  constructor(storage: Record<SpaceName, Storage>, model: () => ModelSpaces, trainerOf: (space: SpaceName) => Trainer) {
    this.model = model;
    this.copy = new Space(
      storage.copy,
      () => ({ ...model(), role: model().subject ? 'copy' : 'sole' }),
      trainerOf('copy'),
    );
    this.second = new Space(
      storage.subject,
      () => ({ ...(model().subject ?? model()), role: 'subject' }),
      trainerOf('subject'),
      this.copy,
    );
  }

  get subject(): Space | undefined {
    return this.model().subject && this.second;
  }

  get all(): Space[] {
    return this.subject ? [this.copy, this.subject] : [this.copy];
  }

  /** Call it inside a transaction. */
  clear(): void {
    this.copy.clear();
    this.second.clear();
  }

  /** Refits each codebook in the space that uses it. */
  async train(means: (space: SpaceName) => TrainingMeans, job: Job): Promise<TrainingResult> {
    const ofCopies = await this.copy.train(means('copy'), job);
    const outcomes = { ...ofCopies, ...(await this.subject?.train(means('subject'), job)) };
    return resultOf(outcomes, this.copy.storage.sample(LEAST_PHOTOS_TO_TRAIN).length);
  }
}

// What training came to, in figures and in a sentence.
import type { Codebooks } from '../../index/codebooks.ts';
import { LEAST_PHOTOS_TO_TRAIN } from '../coding.ts';

/** Recall is a share of edited copies, by codes alone, averaged over the first 1, 10 and 100 results. */
export interface Outcome {
  before: number;
  after: number;
  kept: boolean;
}

/** Of the codebooks that were refitted. */
export type Outcomes = Partial<Record<keyof Codebooks, Outcome>>;

export interface TrainingResult {
  kept: boolean;
  /** One sentence for the user. */
  summary: string;
  /** Null unless the library was large enough to refit both. */
  recall: { treePq: Outcome; lattice: Outcome } | null;
}

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

function words(name: string, outcome?: Outcome): string[] {
  if (!outcome) return [];
  const { before, after, kept } = outcome;
  return [`${kept ? 'replaced' : 'left'} the ${name} (recall ${percent(after)} refitted, against ${percent(before)})`];
}

export function resultOf({ pq, catalyzer }: Outcomes, photos: number): TrainingResult {
  const done = [...words('PQ codebooks', pq), ...words('catalyzer', catalyzer)];
  const least = LEAST_PHOTOS_TO_TRAIN.toLocaleString('en');
  return {
    kept: Boolean(pq?.kept || catalyzer?.kept),
    summary:
      done.length > 0
        ? `Training ${done.join(' and ')}.`
        : `Training needs ${least} different photos and this library has ${photos}, so nothing changed.`,
    recall: pq && catalyzer ? { treePq: pq, lattice: catalyzer } : null,
  };
}

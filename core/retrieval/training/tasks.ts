// The long computations of training. They run in a process of their own, so they take and return plain data.
import { availableParallelism } from 'node:os';
import type { Codes } from '../../base/descriptor.ts';
import { LookalikeError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import type { TrainingControl } from '../../index/catalyzer/train.ts';
import { type CodebookData, type Codebooks, fitCodebook } from '../../index/codebooks.ts';
import { codeAt, encodeAfter, installCodebooks } from '../coding.ts';
import type { Storage } from '../storage.ts';
import { measureRecalls, type Recalls, type Trial } from './judge.ts';

type Fitting = CodebookData & { parts: readonly (keyof Codebooks)[]; checkpointFolder?: string };
type Comparison = { trial: Trial; present: Partial<Codebooks>; fitted: Partial<Codebooks> };
type Swap = { codebooks: Partial<Codebooks>; epoch: number };
export type TrainingTasks = { fit: typeof fit; compare: typeof compare; swap(input: Swap, job: Job): Promise<void> };

/** Runs one of the tasks, wherever it does not hold up the caller. */
export type Trainer = <Kind extends keyof TrainingTasks>(
  kind: Kind,
  input: Parameters<TrainingTasks[Kind]>[0],
  job: Job,
) => Promise<Awaited<ReturnType<TrainingTasks[Kind]>>>;

export async function fit(input: Fitting, job: Job): Promise<Partial<Codebooks>> {
  const control: TrainingControl = {
    threads: availableParallelism(),
    checkpointFolder: input.checkpointFolder,
    onProgress: ({ done, total }) => {
      job.onProgress?.('training', done, total);
      return job.whilePaused?.();
    },
  };
  const fitted: Partial<Codebooks> = {};
  for (const part of input.parts) fitted[part] = await fitCodebook(part, input, control);
  return fitted;
}

export async function compare(input: Comparison): Promise<Recalls[]> {
  return [await measureRecalls(input.present, input.trial), await measureRecalls(input.fitted, input.trial)];
}

/** A million codes as objects would take five times the memory. */
type PackedCodes = { ids: number[]; pq: Uint8Array; lattice: Uint8Array };

function pack(batch: Codes[]): PackedCodes {
  const joined = (kind: 'pq' | 'lattice') => Buffer.concat(batch.map((codes) => codes[kind]));
  return { ids: batch.map(({ descriptor }) => descriptor), pq: joined('pq'), lattice: joined('lattice') };
}

function unpack({ ids, pq, lattice }: PackedCodes): Codes[] {
  return ids.map((descriptor, at) => ({
    descriptor,
    pq: codeAt(pq, ids.length, at),
    lattice: codeAt(lattice, ids.length, at),
  }));
}

/**
 * Encodes every descriptor first, and then replaces codebooks and codes in one transaction. A search sees all the old
 * or all the new, and so does whoever opens the library after a kill.
 */
export async function swap(storage: Storage, input: Swap, job: Job): Promise<void> {
  const batches: PackedCodes[] = [];
  for await (const batch of encodeAfter(storage, input.codebooks, 0, job)) batches.push(pack(batch));
  storage.db.transaction(() => {
    if (storage.epoch !== input.epoch) {
      throw new LookalikeError('The library changed its model or its codes during training; train again.');
    }
    installCodebooks(storage, input.codebooks);
    for (const batch of batches) for (const codes of unpack(batch)) storage.descriptors.putCodes(codes);
  });
}

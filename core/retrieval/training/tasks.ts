// The long computations of training. They run in a process of their own, so they take and return plain data.
import { availableParallelism } from 'node:os';
import type { Codes } from '../../base/descriptor.ts';
import { LookalikeError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { type CodebookData, type Codebooks, fitCodebooks } from '../../index/codebooks.ts';
import { encodeAfter, installCodebooks } from '../coding.ts';
import type { Storage } from '../storage.ts';
import { measureRecalls, type Recalls, type Trial } from './judge.ts';

type Swap = { codebooks: Codebooks; epoch: number };
export type TrainingTasks = { fit: typeof fit; compare: typeof compare; swap(input: Swap, job: Job): Promise<void> };

/** Runs one of the tasks, wherever it does not hold up the caller. */
export type Trainer = <Kind extends keyof TrainingTasks>(
  kind: Kind,
  input: Parameters<TrainingTasks[Kind]>[0],
  job: Job,
) => Promise<Awaited<ReturnType<TrainingTasks[Kind]>>>;

export function fit(input: CodebookData & { checkpointFolder?: string }, job: Job): Promise<Codebooks> {
  return fitCodebooks(input, {
    threads: availableParallelism(),
    checkpointFolder: input.checkpointFolder,
    onProgress: ({ done, total }) => {
      job.onProgress?.('training', done, total);
      return job.whilePaused?.();
    },
  });
}

export async function compare(input: { trial: Trial; present: Codebooks; fitted: Codebooks }): Promise<Recalls[]> {
  return [await measureRecalls(input.present, input.trial), await measureRecalls(input.fitted, input.trial)];
}

/** A million codes as objects would take five times the memory. */
type PackedCodes = { ids: number[]; pq: Uint8Array; lattice: Uint8Array };

function pack(batch: Codes[]): PackedCodes {
  const joined = (kind: 'pq' | 'lattice') => Buffer.concat(batch.map((codes) => codes[kind]));
  return { ids: batch.map(({ descriptor }) => descriptor), pq: joined('pq'), lattice: joined('lattice') };
}

function unpack({ ids, pq, lattice }: PackedCodes): Codes[] {
  const share = (all: Uint8Array, at: number) =>
    all.subarray((at * all.length) / ids.length, ((at + 1) * all.length) / ids.length);
  return ids.map((descriptor, at) => ({ descriptor, pq: share(pq, at), lattice: share(lattice, at) }));
}

/**
 * Encodes every descriptor first, and then replaces codebooks and codes in one transaction. A search sees all the old
 * or all the new, and so does whoever opens the library after a kill.
 */
export async function swap(storage: Storage, input: Swap, job: Job): Promise<void> {
  const batches: PackedCodes[] = [];
  for await (const batch of encodeAfter(storage, input.codebooks, 0, job)) batches.push(pack(batch));
  storage.db.transaction(() => {
    if (storage.settings.get('codeEpoch') !== input.epoch) {
      throw new LookalikeError('The library changed its model or its codes during training; train again.');
    }
    installCodebooks(storage, input.codebooks);
    for (const batch of batches) for (const codes of unpack(batch)) storage.descriptors.putCodes(codes);
  });
}

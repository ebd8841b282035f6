// A scan is the stages in order. Each leaves its result in the catalogue, so a scan that is killed goes on from there.
import type { Context } from '../context.ts';
import type { Job } from '../job.ts';
import { followMovedFiles } from '../review/marks.ts';
import { regroupStale } from '../review/regroup.ts';
import { codeNewDescriptors } from '../search/coding.ts';
import { describeBacklog } from './describing.ts';
import { listFiles, type Scope, scopeAround } from './listing.ts';
import { matchNewPictures } from './matching.ts';
import { dropOutdatedVerdicts } from './verifying.ts';

export interface ScanOptions {
  /** Describe every photo with this network from now on. */
  model?: string;
  /** Look only at these files and folders, instead of the whole library. */
  changed?: string[];
  /** Find groups now and then on the way, for someone who is watching. */
  showEarly?: boolean;
}

export interface ScanResult {
  photos: number;
  /** Photos that got their description in this run; identical files share one decode. */
  decoded: number;
  skipped: { path: string; reason: string }[];
  offline: string[];
  groups: number;
  gain: number;
}

const EARLY_MILLISECONDS = 4000;

async function findGroups(context: Context, job: Job): Promise<void> {
  await codeNewDescriptors(context, job);
  await matchNewPictures(context, job);
  await regroupStale(context, job);
}

/** Returns a step that finds groups when a while has passed since it last did, and otherwise does nothing. */
function occasionally(context: Context, job: Job): () => Promise<void> {
  let dueAt = performance.now() + EARLY_MILLISECONDS;
  return async () => {
    if (performance.now() < dueAt) return;
    dueAt = Number.POSITIVE_INFINITY;
    await findGroups(context, { ...job, onProgress: undefined });
    dueAt = performance.now() + EARLY_MILLISECONDS;
  };
}

export async function dropUnusedPictures({ catalogue, holding }: Context): Promise<void> {
  catalogue.pictures.dropUnused((await holding.batches()).map(({ id }) => id));
}

/** Needs the scan lock. */
export async function scan(context: Context, options: ScanOptions, job: Job): Promise<ScanResult> {
  const { catalogue, model } = context;
  const { files, folders, backlog, groups, skipped } = catalogue;
  const everything: Scope = { trees: folders.paths(), directories: [] };
  const lastKnownFile = files.lastId();

  dropOutdatedVerdicts(catalogue);
  if (options.model !== undefined) {
    job.onProgress?.('model', 0, 0);
    await model.adopt(options.model);
  }
  let offline = await listFiles(context, options.changed ? scopeAround(options.changed) : everything, job);

  let decoded = 0;
  if (backlog.count() > 0) {
    job.onProgress?.('model', 0, 0);
    model.describers.warm();
    // The weights in the cache may not be the ones that described the library.
    if (await model.adopt()) offline = await listFiles(context, everything, job);
    decoded = await describeBacklog(context, job, options.showEarly ? occasionally(context, job) : async () => {});
  }
  followMovedFiles(catalogue, lastKnownFile);
  await dropUnusedPictures(context);
  await findGroups(context, job);
  context.indexes.saveTree();

  const duplicates = groups.count({ kind: 'duplicates' });
  return {
    photos: files.count(),
    decoded,
    skipped: skipped.list(),
    offline,
    groups: duplicates,
    gain: groups.selectionTotals().bytes,
  };
}

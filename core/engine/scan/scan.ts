// A scan is the stages in order. Each leaves its result in the catalogue, so a scan that is killed goes on from there.
import type { Job } from '../../base/job.ts';
import type { Holding } from '../../cleanup/holding.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { followMovedFiles } from '../grouping/marks.ts';
import { regroupStale } from '../grouping/regroup.ts';
import { dropOutdatedVerdicts, type Verifier } from '../grouping/verifier.ts';
import { listFiles, type Scope, scopeAround } from '../listing/listing.ts';
import type { ChosenModel } from '../processes/model.ts';
import { describeBacklog } from './describing.ts';
import { askAgain, matchNewPictures } from './matching.ts';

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

/** What a scan joins. Each stage is handed only its own. */
interface Parts {
  directory: string;
  catalogue: Catalogue;
  holding: Holding;
  model: ChosenModel;
  space: Space;
  verifier: Verifier;
}

const EARLY_MILLISECONDS = 4000;

/** Needs the scan lock. */
export async function scan(parts: Parts, options: ScanOptions, job: Job): Promise<ScanResult> {
  const { directory, catalogue, holding, model, space, verifier } = parts;
  const { files, folders, backlog, pictures, groups, skipped } = catalogue;
  const list = (scope: Scope) => listFiles(catalogue, holding, directory, scope, job);
  const everything: Scope = { trees: folders.paths(), directories: [] };
  const lastKnownFile = files.lastId();

  dropOutdatedVerdicts(catalogue);
  // Only what earlier scans left open is asked again, so that a pair which always fails costs each scan one try.
  const open = catalogue.verdicts.provisional();
  if (options.model !== undefined) {
    job.onProgress?.('model', 0, 0);
    await model.adopt(space, options.model);
  }
  let offline = await list(options.changed ? scopeAround(options.changed) : everything);

  let decoded = 0;
  if (backlog.count() > 0) {
    job.onProgress?.('model', 0, 0);
    model.workers.warm();
    // The weights in the cache may not be the ones that described the library.
    if (await model.adopt(space)) offline = await list(everything);
    const early = occasionally(() => findGroups(parts, { ...job, onProgress: undefined }));
    decoded = await describeBacklog(catalogue, model.workers, space, job, options.showEarly ? early : async () => {});
  }
  followMovedFiles(catalogue, lastKnownFile);
  pictures.dropUnused((await holding.batches()).map(({ id }) => id));
  await askAgain(catalogue, verifier, open, job);
  await findGroups(parts, job);
  space.indexes.saveTree();

  const found = { groups: groups.count({ kind: 'duplicates' }), gain: groups.selectionTotals().bytes };
  return { photos: files.count(), decoded, skipped: skipped.list(), offline, ...found };
}

async function findGroups({ catalogue, space, verifier }: Parts, job: Job): Promise<void> {
  await space.encode(job);
  await matchNewPictures(catalogue, space, verifier, job);
  await regroupStale(catalogue, verifier, job);
}

/** Returns a step that does `work` when a while has passed since it last did, and otherwise does nothing. */
function occasionally(work: () => Promise<void>): () => Promise<void> {
  let dueAt = performance.now() + EARLY_MILLISECONDS;
  return async () => {
    if (performance.now() < dueAt) return;
    dueAt = Number.POSITIVE_INFINITY;
    await work();
    dueAt = performance.now() + EARLY_MILLISECONDS;
  };
}

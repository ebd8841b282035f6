// A scan is a quick pass and a deep pass, and each is its stages in order. Every stage leaves its result in the
// catalogue, so a scan that is killed goes on from there.
import type { Job } from '../../base/job.ts';
import type { Holding } from '../../cleanup/holding.ts';
import { WeightsUnavailableError } from '../../describe/models.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Spaces } from '../../retrieval/spaces.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { followMovedFiles } from '../grouping/marks.ts';
import { regroupStale } from '../grouping/regroup.ts';
import { dropOutdatedVerdicts, type Verifier } from '../grouping/verifier.ts';
import { listFiles, type Scope, scopeAround } from '../listing/listing.ts';
import type { ChosenModel } from '../processes/model.ts';
import { describeBacklog } from './describing.ts';
import { forgetUnusedPictures } from './forgetting.ts';
import { askAgain, matchNewPictures } from './matching.ts';
import { hashLikelyTwins } from './media.ts';
import { describeSubjects } from './subjects.ts';

export interface ScanOptions {
  /** Describe every photo with this network from now on. */
  model?: string;
  /** Look only at these files and folders, instead of the whole library. */
  changed?: string[];
  /** Find groups now and then on the way, for someone who is watching. */
  showEarly?: boolean;
  /** Leave the deep pass to a later scan. */
  quick?: boolean;
}

export interface ScanResult {
  photos: number;
  /** Photos that got their description in this run; identical files share one decode. */
  decoded: number;
  skipped: { path: string; reason: string }[];
  offline: string[];
  groups: number;
  gain: number;
  /** Why the network's weights could not be had, and how to get them. Until then only identical files are found. */
  withoutModel: string | null;
}

type Passed = Pick<ScanResult, 'decoded' | 'offline' | 'withoutModel'>;

/** What a scan joins. Each stage is handed only its own. */
interface Parts {
  directory: string;
  catalogue: Catalogue;
  holding: Holding;
  model: ChosenModel;
  spaces: Spaces;
  verifier: Verifier;
}

const EARLY_MILLISECONDS = 4000;

/** From the folders to the first groups. Needs the scan lock. */
export async function quickPass(parts: Parts, options: ScanOptions, job: Job): Promise<Passed> {
  const { directory, catalogue, holding, model, spaces, verifier } = parts;
  const { files, folders, backlog, pictures } = catalogue;
  const list = (scope: Scope) => listFiles(catalogue, holding, directory, scope, job);
  const everything: Scope = { trees: folders.paths(), directories: [] };
  const lastKnownFile = files.lastId();

  dropOutdatedVerdicts(catalogue);
  // Only what earlier scans left open is asked again, so that a pair which always fails costs each scan one try.
  const open = catalogue.verdicts.provisional();
  if (options.model !== undefined && options.model !== model.name) await model.adopt(spaces, job, options.model);
  let offline = await list(options.changed ? scopeAround(options.changed) : everything);

  let withoutModel: string | null = null;
  // Weights that were missing are tried for again by a whole scan, not by each look at a few files.
  const makesDo = options.changed !== undefined && pictures.filesAwaitingModel() > 0;
  if (!makesDo && (backlog.count() > 0 || (!options.changed && needsModel(parts, options)))) {
    if (backlog.count() > 0) model.workers.warm();
    try {
      // The weights in the cache may not be the ones that described the library.
      if (await model.adopt(spaces, job)) offline = await list(everything);
    } catch (error) {
      if (!(error instanceof WeightsUnavailableError)) throw error;
      withoutModel = error.message;
    }
  }
  const space = makesDo || withoutModel ? null : spaces.copy;
  const early = occasionally(options.showEarly, () => findGroups(parts, spaces.copy, unseen(job)));
  const decoded = backlog.count() > 0 ? await describeBacklog(catalogue, model.workers, space, job, early) : 0;
  await hashLikelyTwins(catalogue, offline, job, early);

  followMovedFiles(catalogue, lastKnownFile);
  await forgetUnusedPictures(catalogue, holding);
  await askAgain(catalogue, verifier, open, job);
  await findGroups(parts, spaces.copy, job);
  if (!options.changed && catalogue.settings.get('adviceOutdated')) catalogue.settings.set('adviceOutdated', false);
  spaces.copy.indexes.saveTree();
  return { decoded, offline, withoutModel };
}

/** From the thumbnails to the subjects, and to the groups that the quick pass missed. Needs the deep pass's lock. */
export async function deepPass(parts: Parts, options: ScanOptions, job: Job): Promise<void> {
  const { catalogue, model, spaces } = parts;
  const space = spaces.subject;
  if (!space) return;
  const early = occasionally(options.showEarly, () => space.readyForSearch(unseen(job)));
  await describeSubjects(catalogue, model.workers, space, job, early);
  await space.readyForSearch(job);
  space.indexes.saveTree();
  await findGroups(parts, space, job);
}

export function needsDeepPass({ catalogue: { pictures }, spaces }: Parts): boolean {
  return spaces.subject !== undefined && pictures.anyUnfinishedSubject();
}

function needsModel(parts: Parts, { model }: ScanOptions): boolean {
  return model !== undefined || parts.catalogue.pictures.filesAwaitingModel() > 0 || needsDeepPass(parts);
}

export function resultOf(
  { files, groups, skipped }: Catalogue,
  { decoded, offline, withoutModel }: Passed,
): ScanResult {
  const found = { groups: groups.count({ kind: 'duplicates' }), gain: groups.selectionTotals().bytes };
  return { photos: files.count(), decoded, skipped: skipped.list(), offline, ...found, withoutModel };
}

async function findGroups({ catalogue, verifier }: Parts, space: Space, job: Job): Promise<void> {
  await space.encode(job);
  await matchNewPictures(catalogue, space, verifier, job);
  await regroupStale(catalogue, verifier, job);
}

const unseen = (job: Job): Job => ({ ...job, onProgress: undefined });

/** Returns a step that does `work`, if `wanted`, when a while has passed since it last did. */
function occasionally(wanted: boolean | undefined, work: () => Promise<void>): () => Promise<void> {
  let dueAt = wanted ? performance.now() + EARLY_MILLISECONDS : Number.POSITIVE_INFINITY;
  return async () => {
    if (performance.now() < dueAt) return;
    dueAt = Number.POSITIVE_INFINITY;
    await work();
    dueAt = performance.now() + EARLY_MILLISECONDS;
  };
}

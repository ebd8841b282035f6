// The one contract between the engine and its front ends. Client and handler both take their types from here.
//
//   POST /api/METHOD               JSON in (`requests`), JSON out (`Responses`); a failure is `{ error }`
//   POST /api/searchImage?query=…  the image's bytes in, `SearchResult` out; `query` is JSON (`imageQuery`)
//   POST /api/previewImage         the image's bytes in, a picture that a browser can show out
//   GET  /photos/ID/SIZE           a picture that a browser can show (`photoUrl`)
//   GET  /held/PICTURE/SIZE        the same for a removed photo (`heldUrl`)

import { z } from 'zod';
import type { Counts, MediaKind, PassedKind } from '../base/media.ts';
import type { Alignment, PictureFacts, Relation } from '../base/picture.ts';
import type { Measured, Stage } from '../base/progress.ts';
import type { CheckResult, CopyResult } from '../card/results.ts';
import type { Batch, BatchResult, EmptyResult, HeldFile } from '../cleanup/results.ts';

export { describeCounts, MEDIA_LIMIT, type MediaKind } from '../base/media.ts';
export type { Alignment, Format, KeeperPreferences, PictureFacts, Region, Relation } from '../base/picture.ts';
export {
  type CheckedFile,
  type CheckResult,
  type CheckStatus,
  type CopyResult,
  isInLibrary,
  isMissed,
} from '../card/results.ts';
export type { Batch, BatchResult, DiscardedCompanion, EmptyResult, FileOutcome, HeldFile } from '../cleanup/results.ts';

const id = z.int().positive();
const path = z
  .string()
  .min(1)
  .max(32_768)
  .regex(/^[^\0]*$/);
const none = z.strictObject({});
const page = { offset: z.int().nonnegative(), limit: z.int().min(1).max(500) };
const fraction = z.number().min(0).max(1);
const region = z.strictObject({ x: fraction, y: fraction, width: fraction.positive(), height: fraction.positive() });
const format = z.enum(['jpeg', 'png', 'webp', 'gif', 'tiff', 'avif', 'bmp', 'heic', 'jxl', 'raw']);

const groupFilter = z.strictObject({
  kind: z.enum(['duplicates', 'shots']),
  relation: z.enum(['identical', 'copy', 'edit']).optional(),
  folder: path.optional(),
  /** The groups of which the user keeps all, which are otherwise left out. */
  reviewed: z.boolean().optional(),
  /** Only the groups that have a warning. */
  warned: z.literal(true).optional(),
  /** Identical videos and other media too, which are otherwise left out. */
  media: z.boolean().optional(),
  /** Only the members in this folder count, where `folder` takes their groups whole. */
  from: path.optional(),
});
const groupOrder = z.enum(['space', 'date', 'folder']);

const datePart = z.int().min(0).max(9999).optional();
/** A photo matches by part of its name or of a folder's, in any case, or else by when it was taken. */
const searchTerm = z.strictObject({
  text: path.max(255),
  date: z.strictObject({ year: datePart, month: datePart, day: datePart }).optional(),
});
const photoListing = z.strictObject({
  order: z.enum(['date', 'folder']),
  folder: path.optional(),
  /** All must match. */
  search: z.array(searchTerm).max(8).optional(),
});

const settings = z.strictObject({
  model: z.string().min(1),
  accelerator: z.boolean(),
  keeper: z.strictObject({ folders: z.array(path), formats: z.array(format), age: z.enum(['oldest', 'newest']) }),
});

export const MOST_SEARCHED_TOGETHER = 100;

export const imageQuery = z.strictObject({
  top: z.int().min(1).max(10_000).optional(),
  region: region.optional(),
  index: z.enum(['exact', 'tree-pq', 'lattice']).optional(),
  /** Gives copies of one photo as one match, which then counts once toward `top`. */
  fold: z.boolean().optional(),
});

export const requests = {
  /** Cheap; the UI polls it. */
  activity: none,
  status: none,
  /** Starts a scan in the background, of all known folders once these are added. */
  scan: z.strictObject({ folders: z.array(path) }),
  pause: z.strictObject({ paused: z.boolean() }),
  train: none,
  /** For choosing a folder where there is no native dialog. Without a path, the home folder. */
  browse: z.strictObject({ path: path.optional() }),
  removeFolder: z.strictObject({ path }),
  exclude: z.strictObject({ path, on: z.boolean() }),
  protect: z.strictObject({ path, on: z.boolean() }),
  /** Names a home, or takes that back; the same setting as `keeper.folders`. */
  prefer: z.strictObject({ path, on: z.boolean() }),
  skipped: z.strictObject(page),

  /** The headings of the grid, in the order of `photos`. */
  sections: photoListing,
  photos: photoListing.extend(page),
  /** A run of `photos` of any length, for selecting it. */
  photoIds: photoListing.extend({ offset: page.offset, limit: z.int().positive() }),
  /** Both leave out what the library does not have. */
  photosAt: z.strictObject({ paths: z.array(path) }),
  pathsOf: z.strictObject({ photos: z.array(id) }),
  photo: z.strictObject({ id }),
  searchPhoto: imageQuery.extend({ id }),
  /** By what the photos have in common. */
  searchPhotos: imageQuery.omit({ region: true }).extend({ ids: z.array(id).min(1).max(MOST_SEARCHED_TOGETHER) }),

  /** Most space to gain first, unless the order is by the keeper's date, latest first, or by its folder. */
  groups: z.strictObject({ filter: groupFilter, order: groupOrder.optional(), ...page }),
  exportGroups: z.strictObject({ filter: groupFilter, order: groupOrder.optional() }),
  /** A page of one group's members, found by any photo in it, since a group's id changes with its members. */
  group: z.strictObject({ photo: id, kind: groupFilter.shape.kind, ...page }),
  /** Marks the photo's group as reviewed: its files stay, and it is not listed until it gains another. */
  keepAll: z.strictObject({ photo: id, kind: groupFilter.shape.kind, on: z.boolean() }),
  /** `on: false` returns the choice to Lookalike. */
  chooseKeeper: z.strictObject({ photo: id, on: z.boolean() }),
  /** Marks a member as not a duplicate of the rest of its group, or takes the mark back. */
  dismiss: z.strictObject({ photo: id, on: z.boolean() }),
  dismissed: z.strictObject(page),
  /** Only suggested members can be selected, and they start so. */
  select: z.strictObject({ photos: z.array(id).max(100_000), on: z.boolean() }),
  /** Applies to the suggested members that match the filter, in all listed groups or those that `among` shows. */
  selectWhere: z.strictObject({ filter: groupFilter, among: groupFilter.optional(), on: z.boolean() }),

  /** Folders whose files are mostly kept elsewhere, most space first; with `least`, those with that many to remove. */
  duplicateFolders: z.strictObject({ least: z.int().positive().optional(), ...page }),
  /** The photos and other media that a clean-up of this folder leaves in it. */
  filesLeft: z.strictObject({ path, ...page }),
  /** Keeps the folder's suggested files, and judges the other side again. */
  swapSides: z.strictObject({ path }),
  /** As `chooseKeeper`, for many; it takes a swap back. */
  chooseKeepers: z.strictObject({ on: z.array(id), off: z.array(id) }),

  /** Of the whole library, or of the groups that the filter shows. */
  cleanSummary: z.strictObject({ filter: groupFilter.optional() }),
  removalPlan: z.strictObject({ filter: groupFilter }),
  /** Holds the selected members, or only those among `photos`. Media move only when named, or with `media`. */
  clean: z.strictObject({ photos: z.array(id).optional(), media: z.boolean().optional() }),
  /** Holds these photos, copy or not, with their sidecars and the `companions` named. Without `apply`, a plan. */
  discard: z.strictObject({ photos: z.array(id), companions: z.array(path).optional(), apply: z.boolean() }),
  batches: none,
  batchFiles: z.strictObject({ batch: z.string(), ...page }),
  /** Puts a batch back, or only these of its files, with their companions. */
  undo: z.strictObject({ batch: z.string(), paths: z.array(path).optional() }),
  /**
   * To the system trash. Where there is none, nothing happens unless `forGood` is set. A discarded file with no copy
   * left stays unless `discarded` is set.
   */
  empty: z.strictObject({ batch: z.string(), forGood: z.boolean(), discarded: z.boolean().optional() }),

  /** Accounts for every file in the folders against the library. It answers when it is done. */
  check: z.strictObject({ folders: z.array(path).min(1) }),
  /** Copies these files of the checked folders, with their companions, to below a folder of the library. */
  importFiles: z.strictObject({ folders: z.array(path).min(1), paths: z.array(path), to: path }),
  /** Ends the checks and the copying that are under way. */
  stopCheck: none,

  settings: none,
  saveSettings: settings,
  models: none,
  /** Which of the things that not every library or computer can do are worth offering. */
  abilities: none,
};

export interface Responses {
  activity: Activity;
  status: Status;
  scan: null;
  pause: null;
  train: null;
  browse: { path: string; parent: string | null; folders: { name: string; path: string }[] };
  removeFolder: null;
  exclude: null;
  protect: null;
  prefer: null;
  skipped: Page<Skipped>;
  /** A title is a month (`2024-05`) or a folder. */
  sections: { title: string; count: number }[];
  photos: Page<ListedPhoto>;
  photoIds: number[];
  photosAt: number[];
  pathsOf: string[];
  photo: Photo & { companions: string[] };
  searchPhoto: SearchResult;
  searchPhotos: SearchResult;
  groups: Page<Group>;
  exportGroups: { csv: string };
  group: Group | null;
  keepAll: null;
  chooseKeeper: null;
  dismiss: null;
  dismissed: Page<Photo>;
  select: null;
  /** The photos whose selection changed, so that the step can be undone. */
  selectWhere: { photos: number[] };
  duplicateFolders: Page<DuplicateFolder>;
  filesLeft: Page<FileLeft>;
  swapSides: SwapResult;
  chooseKeepers: null;
  cleanSummary: CleanSummary;
  removalPlan: RemovalPlan;
  clean: BatchResult;
  discard: BatchResult;
  batches: Batch[];
  batchFiles: Page<RemovedFile>;
  undo: BatchResult;
  empty: EmptyResult;
  check: CheckResult;
  importFiles: CopyResult;
  stopCheck: null;
  settings: Settings;
  saveSettings: null;
  models: ModelSummary[];
  abilities: { train: boolean; accelerator: boolean; models: string[] };
}

export type Method = keyof typeof requests;
export type Request<M extends Method> = z.infer<(typeof requests)[M]>;
export type GroupFilter = z.infer<typeof groupFilter>;
export type GroupOrder = z.infer<typeof groupOrder>;
export type PhotoListing = z.infer<typeof photoListing>;
export type SearchTerm = z.infer<typeof searchTerm>;
export type Settings = z.infer<typeof settings>;
export type ImageQuery = z.infer<typeof imageQuery>;

/** `thumbnail` is stored, so it is quick and works offline; `large` fills a screen; `full` is for zooming in. */
export type PhotoSize = 'thumbnail' | 'large' | 'full';

export function photoUrl(photo: Pick<Photo, 'id' | 'picture'>, size: PhotoSize): string {
  return `/photos/${photo.id}/${size}?picture=${photo.picture}`;
}

export function heldUrl(picture: number, size: PhotoSize): string {
  return `/held/${picture}/${size}`;
}

export interface Page<T> {
  total: number;
  items: T[];
}

export type Progress = Measured<Stage>;

export interface Activity {
  /** Changes whenever anything on a screen may have. */
  revision: number;
  progress: Progress | null;
  paused: boolean;
  /** How the last background job ended, where that needs saying. */
  notice: { kind: 'error' | 'note'; text: string } | null;
}

export interface Status {
  library: string;
  photos: number;
  model: string;
  folders: { path: string; online: boolean; photos: number }[];
  excluded: string[];
  protected: string[];
  /** Photos that were read while the model's weights could not be had. Only their identical files are known. */
  awaitingModel: number;
  coverage: Coverage | null;
  offer: ModelOffer | null;
  preferred: string[];
  /** Files that stay only because their copy is on another drive, and under no preferred folder. */
  backups: number;
  /** Photos that have each code. */
  codes: { treePq: number; lattice: number };
  index: { descriptors: number; treePqBytes: number; latticeBytes: number; catalogueBytes: number };
  groups: number;
  shots: number;
  /** Files that are compared by their bytes alone, and their groups, which `photos` and `groups` leave out. */
  media: Counts<MediaKind>;
  mediaGroups: number;
  notLookedAt: Counts<PassedKind>;
  skipped: Skipped[];
  skippedCount: number;
  held: Batch[];
}

/** While the deep pass is unfinished: how many of the photos can be found by their subject. */
export interface Coverage {
  covered: number;
  photos: number;
}

/** A model that finds photos by their subject, which the library's does not, and what changing to it costs. */
export interface ModelOffer {
  model: string;
  /** 0 when the weights are there. */
  downloadBytes: number;
  /** A rough estimate for describing every photo again on this machine. */
  seconds: number;
}

export interface Skipped {
  path: string;
  reason: string;
}

/** A file in the library. Files with the same bytes share a `picture`. */
export interface Photo {
  id: number;
  picture: number;
  path: string;
  /** Milliseconds since 1970. */
  modifiedAt: number;
  online: boolean;
  facts: PictureFacts;
  /** Set for a file that is compared by its bytes alone, and has no picture to show. */
  media?: MediaKind;
}

export interface ListedPhoto extends Photo {
  /** The files in its group of duplicates and in its series of shots, itself included, where it has one. */
  versions?: number;
  shots?: number;
}

export interface RemovedFile extends Omit<HeldFile, 'hash'> {
  /** The photo at `copyOf`, while the library has it. */
  stays: Pick<Photo, 'id' | 'picture'> | null;
  /** What it shows itself, for `heldUrl`. Null for a file that is no photo. */
  picture: { id: number; width: number; height: number } | null;
}

export interface CleanSummary {
  groups: number;
  files: number;
  bytes: number;
  identical: number;
  copies: number;
  /** The groups that have a warning. */
  warned: number;
}

export interface LosingFolder {
  path: string;
  files: number;
  /** Where the copies of its files stay, the folder with the most first. */
  keptIn: string[];
}

export interface RemovalPlan extends CleanSummary {
  /** For `clean`, which then moves no file that the plan did not count. */
  photos: number[];
  /** The first few hundred of `folderCount`, the one that loses most first. */
  folders: LosingFolder[];
  folderCount: number;
}

export interface DuplicateFolder {
  path: string;
  /** Photos and other media at any depth, those of them that are suggested, and the bytes that this frees. */
  files: number;
  redundant: number;
  gain: number;
  /** Those of the suggested whose copy stays outside it, and where: the folder with the most first. */
  elsewhere: number;
  keptIn: string[];
  /** Of its files, those that a clean-up takes and those that it leaves; of the latter, those with no copy elsewhere. */
  selected: number;
  staying: number;
  onlyHere: number;
  /** The groups of the selected files that have a warning. */
  warned: number;
  notLookedAt: Counts<PassedKind>;
}

export interface FileLeft {
  path: string;
  bytes: number;
  /** One of the two is set. */
  photo: Pick<Photo, 'id' | 'picture'> | null;
  media: MediaKind | null;
  /** Why it stays though it has a copy. Null where it is only here. */
  because: string | null;
}

export interface SwapResult {
  /** The files that are now the owner's choice, and those that no longer are. */
  chosen: number[];
  released: number[];
  /** How many files of the other side proved redundant. */
  redundant: number;
}

export interface Member {
  photo: Photo;
  /** To the keeper. */
  relation: Relation;
  changes: string[];
  score: number;
  /** From this member to the keeper. */
  alignment: Alignment | null;
  suggested: boolean;
  selected: boolean;
  copyOf: string | null;
  /** Why a file that is a copy stays all the same. */
  staysBecause: string | null;
}

export interface Group {
  id: number;
  keeper: { photo: Photo; reason: string; chosen: boolean };
  /** In `groups`, the first few. */
  members: Member[];
  memberCount: number;
  selectedCount: number;
  /** The user keeps all of it. */
  reviewed: boolean;
  /** The bytes of the suggested members. */
  gain: number;
  /** What the owner should know before taking the advice, as a sentence. */
  warning: string | null;
}

export interface Match {
  photo: Photo;
  score: number;
  relation: Relation;
  changes: string[];
  /** From the whole query picture to this photo. */
  alignment: Alignment | null;
  /** False for a photo that is only the nearest that the library has. */
  close: boolean;
  /** With `fold`, the other files that this match stands for, of which the first few are listed. */
  copies?: Page<Match>;
}

export interface SearchResult {
  matches: Match[];
  coverage: Coverage | null;
}

export interface ModelSummary {
  name: string;
  description: string;
  licence: string;
  obtained: boolean;
}

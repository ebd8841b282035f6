// What Lookalike finds in a library with known answers, beside Czkawka where that is installed.
//
//   --model NAME      the network (the default one)     --originals DIR   any folder of unrelated photos
//   --most N          at most N originals, and others and scenes in proportion
//   --check           a small run that fails if a target is missed
//   --keep DIR        leaves the photos and libraries in this new folder, and lists each mistake
//   --seed N, --data DIR, --czkawka PROGRAM
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { errorMessage, LookalikeError, UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { DEFAULT_MODEL, findModel } from '../../core/describe/models.ts';
import { czkawkaVersion } from '../scan/contenders.ts';
import { groupsOfCzkawka } from './czkawka.ts';
import { buildEditLibrary, drawnPhotos, type Photo, photosIn } from './edit-library.ts';
import { groupsOfLookalike, scoreScenes } from './lookalike.ts';
import { withRepeatsJoined } from './repeats.ts';
import { editReport, sceneReport } from './report.ts';
import { type Score, scoreGroups } from './score.ts';
import { editTargets, type Material, quickTargets, sceneTargets, type Target } from './targets.ts';

const OPTIONS = {
  data: { type: 'string', default: packagePath('..', 'shared', 'data') },
  originals: { type: 'string' },
  model: { type: 'string', default: DEFAULT_MODEL },
  most: { type: 'string' },
  seed: { type: 'string', default: '1' },
  check: { type: 'boolean', default: false },
  keep: { type: 'string' },
  czkawka: { type: 'string', default: 'czkawka_cli' },
} as const;

/** Twelve copies of each edit, so that one miss is within a target of 90%. */
const ORIGINALS_FOR_CHECK = 72;
/** With `--most`, for each original. */
const OTHERS_EACH = 2;
const SCENES_EACH = 0.6;

type Options = ReturnType<typeof readOptions>;

function readOptions(args: string[]) {
  try {
    const { values } = parseArgs({ args, options: OPTIONS });
    const most = Number(values.most ?? (values.check ? ORIGINALS_FOR_CHECK : Number.MAX_SAFE_INTEGER));
    if (!Number.isInteger(most) || most < 2) throw new Error('--most is a whole number from 2');
    if (!Number.isInteger(Number(values.seed))) throw new Error('--seed is a whole number');
    if (values.keep !== undefined && existsSync(values.keep)) throw new Error('--keep names a folder that exists');
    return { ...values, most, seed: Number(values.seed) };
  } catch (error) {
    throw new UsageError(`${errorMessage(error)}; the options are listed in bench/quality/run.ts.`);
  }
}

async function sources({
  data,
  originals,
  most,
}: Options): Promise<{ title: Material; originals: Photo[]; others: Photo[] }> {
  const folder = originals ?? join(data, 'originals');
  if (originals === undefined && !existsSync(folder)) {
    const count = Math.min(most, 2 * ORIGINALS_FOR_CHECK);
    return { title: 'drawn pictures', originals: drawnPhotos(0, count), others: drawnPhotos(count, count) };
  }
  const others = join(data, 'others');
  return {
    title: 'photos',
    originals: await photosIn(folder, most),
    others: existsSync(others) ? await photosIn(others, most * OTHERS_EACH) : [],
  };
}

function listMistakes({ missed, wrong, editsSuggested, originalsSuggested }: Score): void {
  for (const { path, kind } of missed) console.log(`missed (${kind}): ${path}`);
  for (const path of wrong) console.log(`wrong: ${path}`);
  for (const path of [...editsSuggested, ...originalsSuggested]) console.log(`wrongly suggested: ${path}`);
}

async function runEdits(work: string, options: Options): Promise<Target[]> {
  const { title, originals, others } = await sources(options);
  const photos = join(work, 'edits');
  const planted = await withRepeatsJoined(await buildEditLibrary(photos, originals, others, options.seed));
  console.log(`${options.model} on ${title}: ${originals.length} originals, ${planted.length} files in all.`);
  const repeats = planted.filter(({ kind }) => kind === 'repeat').length;
  if (repeats > 0) console.log(`Originals that repeat an earlier one, and count as its versions: ${repeats}.`);

  const version = options.check ? null : await czkawkaVersion(options.czkawka);
  if (!options.check)
    console.log(version ? `Beside Czkawka ${version}.` : 'Czkawka is not installed, and is left out.');
  const { whole: groups, ...passes } = await groupsOfLookalike(photos, options.model);
  const quick = scoreGroups(planted, passes.quick);
  const whole = scoreGroups(planted, groups);
  const heldOut = scoreGroups(planted, groups, ({ family }) => family % 2 === 1);
  const czkawka = version ? scoreGroups(planted, await groupsOfCzkawka(options.czkawka, photos)) : null;
  console.log(`\n${editReport({ whole, quick, heldOut, czkawka })}\n`);
  if (options.keep !== undefined) listMistakes(whole);
  return [...editTargets(whole, title), ...quickTargets(quick, title)];
}

async function runScenes(work: string, { data, most, model }: Options): Promise<Target[]> {
  const source = join(data, 'scenes');
  if (!existsSync(source)) {
    console.log('There is no folder of scenes, so search and shots are not measured.');
    return [];
  }
  const score = await scoreScenes(source, Math.ceil(most * SCENES_EACH), join(work, 'scenes'), model);
  console.log(sceneReport(score));
  return sceneTargets(score);
}

export async function run(args: string[]): Promise<void> {
  const options = readOptions(args);
  findModel(options.model);
  if (options.keep !== undefined) await mkdir(options.keep, { recursive: true });
  const work = await realpath(options.keep ?? (await mkdtemp(join(tmpdir(), 'lookalike-quality-'))));
  try {
    const targets = [...(await runEdits(work, options)), ...(await runScenes(work, options))];
    const missed = targets.filter(({ met }) => !met).map(({ name }) => name);
    if (missed.length === 0) console.log(`All ${targets.length} targets are met.`);
    else if (options.check) throw new LookalikeError(`Missed: ${missed.join('; ')}. Add --keep DIR to see the files.`);
    else console.log(`Missed: ${missed.join('; ')}.`);
  } finally {
    if (options.keep === undefined) await rm(work, { recursive: true, force: true });
  }
}

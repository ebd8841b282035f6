// Whether the advice can be trusted, on pairs of a photo and a file made from it by real encoders, resizers and edits.
//
//   --photos DIR      any folder of unrelated photos      --pairs N, --seed N, --model NAME
//   --check           a small run that fails if a target is missed
//   --keep DIR        leaves the files in this new folder, and lists each mistake
import { existsSync } from 'node:fs';
import { mkdir, mkdtemp, realpath, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { errorMessage, LookalikeError, UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { DEFAULT_MODEL, findModel } from '../../core/describe/models.ts';
import { drawnPhotos, type Photo, photosIn } from '../quality/edit-library.ts';
import { adviseOn, type Outcome } from './advice.ts';
import { makePair, type Pair } from './pairs.ts';
import { report, resultsOf } from './score.ts';
import { isInstalled, PROGRAMS } from './tools.ts';

const OPTIONS = {
  photos: { type: 'string' },
  pairs: { type: 'string' },
  seed: { type: 'string', default: '1' },
  model: { type: 'string', default: DEFAULT_MODEL },
  check: { type: 'boolean', default: false },
  keep: { type: 'string' },
} as const;

/** In a whole run, over 1,500 pairs can show a source suggested. */
const PAIRS = { whole: 2300, check: 230 };
/** Pairs in one library, all of which are held in memory. */
const MOST_AT_ONCE = 200;

function readOptions(args: string[]) {
  try {
    const { values } = parseArgs({ args, options: OPTIONS });
    const [pairs, seed] = [Number(values.pairs ?? (values.check ? PAIRS.check : PAIRS.whole)), Number(values.seed)];
    if (!Number.isInteger(pairs) || pairs < 1) throw new Error('--pairs is a whole number from 1');
    if (!Number.isInteger(seed)) throw new Error('--seed is a whole number');
    if (values.keep !== undefined && existsSync(values.keep)) throw new Error('--keep names a folder that exists');
    return { ...values, pairs, seed };
  } catch (error) {
    throw new UsageError(`${errorMessage(error)}; the options are listed in bench/trust/run.ts.`);
  }
}

async function material(folder: string | undefined): Promise<{ title: string; photos: Photo[] }> {
  const usual = packagePath('..', 'shared', 'data', 'originals');
  if (folder === undefined && !existsSync(usual)) return { title: 'drawn pictures', photos: drawnPhotos(0, 60) };
  return { title: 'photos', photos: await photosIn(folder ?? usual) };
}

export async function run(args: string[]): Promise<void> {
  const { pairs, seed, model, check, keep, photos: folder } = readOptions(args);
  findModel(model);
  const { title, photos } = await material(folder);
  const programs = ['sharp', ...PROGRAMS.filter(isInstalled)].join(', ');
  console.log(`${pairs} pairs from ${photos.length} ${title}, seed ${seed}, made with ${programs}.`);
  if (keep !== undefined) await mkdir(keep, { recursive: true });
  const work = await realpath(keep ?? (await mkdtemp(join(tmpdir(), 'lookalike-trust-'))));

  const outcomes: Outcome[] = [];
  try {
    while (outcomes.length < pairs) {
      const [first, round] = [outcomes.length, [] as Pair[]];
      const end = Math.min(pairs, first + MOST_AT_ONCE, first + photos.length);
      for (let at = first; at < end; at++) round.push(await makePair(photos[at % photos.length], seed, at));
      outcomes.push(...(await adviseOn(round, join(work, String(first)), model)));
      const soFar = resultsOf(outcomes).map(({ count, of }) => `${count} of ${of}`);
      console.error(`${outcomes.length} of ${pairs} pairs; the figures so far: ${soFar.join(', ')}.`);
    }
  } finally {
    if (keep === undefined) await rm(work, { recursive: true, force: true });
  }

  console.log(`\n${report(outcomes)}\n`);
  const results = resultsOf(outcomes);
  for (const { name, mistakes } of keep === undefined ? [] : results) {
    for (const { path, recipe } of mistakes) console.log(`${name}: ${path} (${recipe})`);
  }
  const missed = results.filter(({ met }) => !met).map(({ name }) => name);
  if (missed.length === 0) console.log('All targets are met.');
  else if (check) throw new LookalikeError(`Missed: ${missed.join('; ')}. Add --keep DIR to see the files.`);
  else console.log(`Missed: ${missed.join('; ')}.`);
}

// The results of "Spreading vectors for similarity search", as Markdown tables and SVG plots; see docs/lattice.md.
//
//   --parts, --sets                some of PART_NAMES and SET_NAMES; each part's file says what it measures
//   --subset, --hidden, --epochs   the size of the variants and sweeps, whose rows compare only with each other
//   --photos DIR                   the sets of ../train-shipped/photo-list.ts; without it, photos are left out
//   --cache DIR                    a run goes on from it, so empty it after changing the code
//   --out DIR                      where plots go, or else to the cache
//   --python PROGRAM               one with faiss-cpu, for the parts opq and scan
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { UsageError } from '../../core/base/errors.ts';
import { checkCount } from '../../core/index/linear/vectors.ts';
import { openPhotos, SOURCE_FLAGS } from '../train-shipped/source.ts';
import { binaryCodes } from './binary-codes.ts';
import { codeSizes } from './code-sizes.ts';
import { photoDataset, siftDataset } from './datasets.ts';
import { encodingTime } from './encoding-time.ts';
import { opqStarts } from './faiss-opq.ts';
import { headTable } from './head.ts';
import { count } from './markdown.ts';
import { recallTable, recipeTable } from './recall-table.ts';
import { scanSpeed } from './scan-speed.ts';
import { type Settings, Study } from './study.ts';
import { sweep } from './sweep.ts';
import { uniformity } from './uniformity.ts';

const PARTS: Record<string, (study: Study) => Promise<string[]>> = {
  recall: recallTable,
  recipes: recipeTable,
  sizes: codeSizes,
  binary: binaryCodes,
  uniformity,
  sweep,
  opq: opqStarts,
  encoding: encodingTime,
};
const PART_NAMES = [...Object.keys(PARTS), 'scan', 'head'];
const SET_NAMES = ['sift', 'photos'];

function chosen(flag: string, list: string, known: string[]): string[] {
  const names = list.split(',');
  if (names.every((name) => known.includes(name))) return names;
  throw new UsageError(`--${flag} takes some of ${known.join(',')}, not ${list}.`);
}

function print(heading: string, paragraphs: string[]): void {
  if (paragraphs.length > 0) console.log(`${[heading, ...paragraphs].join('\n\n')}\n`);
}

async function report(study: Study, parts: string[]): Promise<void> {
  const { name, learn, base, test } = study.data;
  const { subset, hidden, epochs } = study.settings;
  print(`## ${name}`, [
    `${count(learn.rows)} vectors to learn from, ${count(base.rows)} in the base, ${count(test.wanted.length)} queries.`,
    `The subset is ${count(Math.min(subset, learn.rows))} vectors, with hidden layers of ${hidden} units and at most ${epochs} epochs.`,
  ]);
  for (const part of parts) print(`### ${part}`, await PARTS[part](study));
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      ...SOURCE_FLAGS,
      sets: { type: 'string', default: SET_NAMES.join() },
      parts: { type: 'string', default: PART_NAMES.join() },
      subset: { type: 'string', default: '20000' },
      hidden: { type: 'string', default: '256' },
      epochs: { type: 'string', default: '6' },
      out: { type: 'string' },
      python: { type: 'string', default: 'python3' },
      threads: { type: 'string', default: String(availableParallelism()) },
    },
  });
  const sets = chosen('sets', values.sets, SET_NAMES);
  const parts = chosen('parts', values.parts, PART_NAMES);
  const [subset, hidden, epochs, threads] = (['subset', 'hidden', 'epochs', 'threads'] as const).map((flag) => {
    checkCount(`value of --${flag}`, Number(values[flag]));
    return Number(values[flag]);
  });
  const cache = join(values.cache, 'catalyzer');
  const settings: Settings = {
    cache,
    out: values.out ?? cache,
    threads,
    python: values.python,
    subset,
    hidden,
    epochs,
  };

  print('# The catalyzer and the lattice', [`${cpus()[0].model}. Recall is in percent, by codes alone.`]);
  if (parts.includes('scan')) print('## scan', await scanSpeed(values.python));
  if (parts.includes('head'))
    print('## head', values.photos ? await headTable(values, threads) : ['Left out: give --photos.']);
  const studied = parts.filter((part) => part in PARTS);
  if (studied.length === 0) return;
  if (sets.includes('sift')) await report(new Study(siftDataset(values.data), settings), studied);
  if (!sets.includes('photos')) return;
  if (values.photos) await report(new Study(await photoDataset(openPhotos(values, 'sscd-small')), settings), studied);
  else print('## photos', ['Left out: give --photos, the folder of the sets listed in models/sscd/training.json.']);
}

// Catalogues of up to a million synthetic photos, through the engine's own code. No pixels are read or compared.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { LookalikeError, UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { DEFAULT_MODEL, findModel } from '../../core/describe/models.ts';
import { writeNpy } from '../../core/index/vector-files/write.ts';
import { timeCandidates } from './candidates.ts';
import { measureRealStatistics } from './descriptor-source.ts';
import type { Figures } from './figures.ts';
import type { Phase, Setup } from './phases.ts';

type Result = Record<Exclude<Phase, 'fill'>, Figures>;

const time = (seconds: number): string =>
  seconds < 1 ? `${(seconds * 1000).toPrecision(3)} ms` : `${seconds.toFixed(1)} s`;
const megabytes = (bytes: number): string => `${Math.round(bytes / 1e6)} MB`;
const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
const times = (ratio: number): string => `${ratio.toFixed(1)}×`;

const ROWS: [string, (result: Result, smaller?: Result) => string][] = [
  ['Coding', ({ build }) => time(build.coding)],
  ['Building the indexes', ({ build }) => time(build.tree)],
  ['Candidates for all photos', ({ build }) => time(build.candidates)],
  ['Grouping', ({ build }) => `${time(build.grouping)} (${build.groups} groups)`],
  [
    'Those four, against the size before',
    ({ build }, smaller) => (smaller ? times(build.whole / smaller.build.whole) : ''),
  ],
  ['Peak memory while building', ({ build }) => megabytes(build.memory)],
  ['Disk, without thumbnails', ({ build }) => megabytes(build.disk)],
  ['Process start to the first page of groups', ({ use }) => time(use.opened)],
  ['First search, which opens its indexes', ({ use }) => time(use.firstSearch)],
  ['A search after that', ({ use }) => time(use.search)],
  ['Opening the indexes of a scan', ({ use }) => time(use.treeOpened)],
  ['Adding 100 photos', ({ use }) => `${time(use.adding)} (${use.rowsWritten} rows)`],
  ['Peak memory with all indexes open, through a save', ({ use }) => megabytes(use.memory)],
  ['Planted copies whose original is in the exact top ten', ({ recall }) => percent(recall.exactRecall)],
  ['In the index’s top ten', ({ recall }) => percent(recall.recall)],
  ['Found by the index from either side, as in a scan', ({ recall }) => percent(recall.pairRecall)],
  ['Of those that exact search finds, in the index’s top ten', ({ recall }) => percent(recall.ofExact)],
  ['In the top ten of the copy space alone', ({ recall }) => percent(recall.copySpaceAlone)],
  ['A query with its re-ranking', ({ recall }) => time(recall.indexQuery)],
  ['One exact query', ({ recall }) => time(recall.exactQuery)],
  ['Faster than one exact query', ({ recall }) => times(recall.exactQuery / recall.indexQuery)],
  ['Faster than exact queries in batches', ({ recall }) => times(recall.exactBatched / recall.indexQuery)],
];

function runPhase(phase: Phase, setup: Setup): Figures {
  const args = [join(import.meta.dirname, 'phases.ts'), phase, JSON.stringify(setup)];
  const figures = execFileSync(process.execPath, args, { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
  console.error(`${setup.photos} photos, ${phase}: ${figures.trim()}`);
  return JSON.parse(figures);
}

export async function run(args: string[]): Promise<void> {
  const options = {
    data: { type: 'string', default: packagePath('../shared/data') },
    model: { type: 'string', default: DEFAULT_MODEL },
    sizes: { type: 'string', default: '10000,100000,1000000' },
    sample: { type: 'string', default: '10000' },
  } as const;
  const { values } = parseArgs({ args, options });
  const [sample, ...sizes] = [values.sample, ...values.sizes.split(',')].map(Number);
  if (![sample, ...sizes].every((count) => Number.isInteger(count) && count >= 100)) {
    throw new UsageError('--sizes and --sample take whole numbers of 100 or more.');
  }
  const folders = ['originals', 'others'].map((name) => join(values.data, name));
  if (!folders.every(existsSync))
    throw new LookalikeError(`There are no photos in ${folders.join(' and ')}; name their parent with --data.`);

  const scratch = mkdtempSync(join(tmpdir(), 'lookalike-scale-'));
  try {
    const { model } = values;
    const real: Setup['real'] = [];
    for (const space of findModel(model).subject ? (['copy', 'subject'] as const) : (['copy'] as const)) {
      const { descriptors, ...rest } = await measureRealStatistics(folders, model, space);
      const file = join(scratch, `${space}.npy`);
      writeNpy(file, descriptors);
      real.push({ ...rest, file });
    }
    const setups = sizes.map((photos, at) => ({ library: join(scratch, `${at}`), photos, model, real }));
    const builds = setups.map((setup) => {
      runPhase('fill', setup);
      return runPhase('build', setup);
    });
    const perPhoto = await timeCandidates(
      setups.map(({ library }) => library),
      sample,
    );
    const results = setups.map((setup, at): Result => {
      const [build, candidates] = [builds[at], perPhoto[at] * setup.photos];
      const whole = build.coding + build.tree + candidates + build.grouping;
      return { build: { ...build, candidates, whole }, recall: runPhase('recall', setup), use: runPhase('use', setup) };
    });

    console.log(`Synthetic catalogues, for ${model}, on one core of ${cpus()[0].model}.`);
    console.log(`Candidates are looked for on ${sample} photos, and the time is scaled to all.\n`);
    const line = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);
    line(['Synthetic photos', ...sizes.map((size) => size.toLocaleString('en'))]);
    line(['---', ...sizes.map(() => '---')]);
    for (const [label, cell] of ROWS) line([label, ...results.map((result, at) => cell(result, results[at - 1]))]);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

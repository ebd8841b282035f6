// Whole scans through the command line, beside Czkawka and beside decoding alone.
//
//   --set camera|edits   one set only            --photos N   camera-sized files (300)
//   --rounds N           the best of N (1)       --copies N   how many of them are copies of others (0)
//   --work DIR           keeps the sets          --share X    of the data for the edit library (1)
//   --prepare            only builds the sets    --data DIR, --czkawka PROGRAM, --no-decoding
import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rename, rm } from 'node:fs/promises';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { errorMessage, UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { DEFAULT_MODEL, obtainModel } from '../../core/describe/models.ts';
import { buildEditLibrary, photosIn } from '../quality/edit-library.ts';
import { buildCameraLibrary } from './camera-library.ts';
import { czkawkaVersion, type Timing, timeCzkawka, timeDecoding, timeLookalike } from './contenders.ts';

const OPTIONS = {
  data: { type: 'string', default: packagePath('..', 'shared', 'data') },
  set: { type: 'string' },
  photos: { type: 'string', default: '300' },
  copies: { type: 'string', default: '0' },
  share: { type: 'string', default: '1' },
  rounds: { type: 'string', default: '1' },
  work: { type: 'string' },
  prepare: { type: 'boolean', default: false },
  decoding: { type: 'boolean', default: true },
  czkawka: { type: 'string', default: 'czkawka_cli' },
} as const;
const EDIT_SEED = 1;

type Options = ReturnType<typeof readOptions>;

function readOptions(args: string[]) {
  try {
    const { values } = parseArgs({ args, options: OPTIONS, allowNegative: true });
    const [photos, copies, share, rounds] = [values.photos, values.copies, values.share, values.rounds].map(Number);
    if (![photos, copies, rounds].every(Number.isInteger) || photos < 1 || rounds < 1)
      throw new Error('Counts are whole numbers');
    if (!(copies >= 0 && copies <= photos / 2)) throw new Error('At most half of the photos can be copies');
    if (!(share > 0 && share <= 1)) throw new Error('--share is above 0 and at most 1');
    if (values.set !== undefined && !Object.hasOwn(SETS, values.set)) throw new Error('--set is camera or edits');
    return { ...values, photos, copies, share, rounds };
  } catch (error) {
    throw new UsageError(`${errorMessage(error)}; the options are listed in bench/scan/run.ts.`);
  }
}

async function prepareCamera(work: string, { data, photos, copies }: Options): Promise<string> {
  const folder = join(work, 'camera');
  const [cameras, tiles] = [await photosIn(join(data, 'cameras')), await photosIn(join(data, 'others'))];
  await buildCameraLibrary(folder, { cameras, tiles }, { count: photos, copies });
  return folder;
}

async function prepareEdits(work: string, { data, share }: Options): Promise<string> {
  const folder = join(work, `edits-${share}`);
  if (existsSync(folder)) return folder;
  const some = async (name: string) =>
    photosIn(join(data, name), Math.ceil((await photosIn(join(data, name))).length * share));
  await rm(`${folder}.partial`, { recursive: true, force: true });
  await buildEditLibrary(`${folder}.partial`, await some('originals'), await some('others'), EDIT_SEED);
  await rename(`${folder}.partial`, folder);
  return folder;
}

const SETS = {
  camera: { title: 'Camera-sized JPEGs', prepare: prepareCamera, czkawka: 'defaults' },
  edits: { title: 'The edit library', prepare: prepareEdits, czkawka: 'mirrors and turns' },
} as const;

async function measure(set: (typeof SETS)[keyof typeof SETS], folder: string, options: Options): Promise<void> {
  const names = await readdir(folder);
  let bytes = 0;
  // So that nobody is the one to wait for the disk.
  for (const name of names) bytes += (await readFile(join(folder, name))).length;
  const version = await czkawkaVersion(options.czkawka);

  const best = new Map<string, Timing>();
  const keep = (name: string, timing: Timing): void => {
    if (timing.seconds < (best.get(name)?.seconds ?? Number.POSITIVE_INFINITY)) best.set(name, timing);
  };
  let found = '';
  for (let round = 0; round < options.rounds; round++) {
    const ours = await timeLookalike(folder);
    found = `${ours.groups} groups found, ${Math.round(ours.libraryBytes / names.length / 1e3)} KB of catalogue a photo`;
    keep('Lookalike, first groups (--quick)', ours.quick);
    keep('Lookalike, both passes', ours.whole);
    keep('Lookalike, rescan', ours.rescan);
    if (version) keep(`Czkawka ${version}, ${set.czkawka}`, await timeCzkawka(options.czkawka, folder, set.czkawka));
    if (!options.decoding) continue;
    keep('Decoding alone, by libvips', await timeDecoding('libvips', folder));
    keep('Decoding alone, as Lookalike does', await timeDecoding('own', folder));
  }

  const [first] = best.values();
  console.log(`\n${set.title}: ${names.length} files, ${Math.round(bytes / 1e6)} MB, ${found}\n`);
  console.log(
    '| run | seconds | photos a second | time against the first groups | cores busy |\n|---|---|---|---|---|',
  );
  for (const [name, { seconds, busy }] of best) {
    const figures = [
      seconds.toFixed(2),
      (names.length / seconds).toFixed(1),
      `${(seconds / first.seconds).toFixed(2)}×`,
    ];
    console.log(`| ${name} | ${figures.join(' | ')} | ${Math.round(busy * 100)}% |`);
  }
  if (!version)
    console.log('\nCzkawka is left out: install it with "cargo install czkawka_cli --locked", or give --czkawka.');
}

export async function run(args: string[]): Promise<void> {
  const options = readOptions(args);
  const work = options.work ? resolve(options.work) : await mkdtemp(join(tmpdir(), 'lookalike-bench-'));
  try {
    await obtainModel(DEFAULT_MODEL, { onNote: console.error });
    console.log(`${availableParallelism()} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
    for (const [name, set] of Object.entries(SETS)) {
      if (options.set && options.set !== name) continue;
      const folder = await set.prepare(work, options);
      if (!options.prepare) await measure(set, folder, options);
    }
  } finally {
    if (!options.work) await rm(work, { recursive: true, force: true });
  }
}

// Trains what models/ holds:
//   npm run bench -- train-shipped --photos DIR [--models dinov2,sscd] [--data DIR] [--cache DIR] [--out DIR] [--threads N]
// DIR holds the sets of photo-list.ts. A run that was stopped goes on from the cache.
// On another processor floats round differently, so expect the same recall and not the same bytes.
import { hash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join, posix } from 'node:path';
import { parseArgs } from 'node:util';
import { UsageError } from '../../core/base/errors.ts';
import { packagePath } from '../../core/base/package.ts';
import { checkCount } from '../../core/index/linear/vectors.ts';
import { PHOTO_SETS } from './photo-list.ts';
import { type Shipped, trainDinov2, trainSscd } from './shipped.ts';
import { DINOV2, SOURCE_FLAGS } from './source.ts';

/** By the folder that has their record. */
const TRAININGS = new Map([
  ['dinov2', { model: DINOV2, train: trainDinov2 }],
  ['sscd', { model: 'sscd-small', train: trainSscd }],
]);

function recordOf(folder: string, model: string, { photos, files, recipe }: Shipped): string {
  const hashes = Object.entries(files).map(([path, bytes]) => [posix.relative(folder, path), hash('sha256', bytes)]);
  const record = {
    command: 'npm run bench -- train-shipped --photos DIR',
    model,
    sets: PHOTO_SETS.map((set) => ({
      ...set,
      photos: photos.filter((path) => path.startsWith(`${set.folder}/`)).length,
    })),
    photoList: { rule: 'bench/train-shipped/photo-list.ts', sha256: hash('sha256', photos.join('\n')) },
    recipe,
    files: Object.fromEntries(hashes),
  };
  // A pair of numbers goes on one line, as the formatter wants it.
  return `${JSON.stringify(record, null, 2).replace(/\[\s+(\d+),\s+(\d+)\s+\]/g, '[$1, $2]')}\n`;
}

export async function run(args: string[]): Promise<void> {
  const { values } = parseArgs({
    args,
    options: {
      ...SOURCE_FLAGS,
      models: { type: 'string', default: [...TRAININGS.keys()].join() },
      out: { type: 'string', default: packagePath('models') },
      threads: { type: 'string', default: String(availableParallelism()) },
    },
  });
  const threads = Number(values.threads);
  checkCount('number of threads', threads);
  const wanted = values.models.split(',');
  if (!wanted.every((name) => TRAININGS.has(name)))
    throw new UsageError(`--models takes some of ${[...TRAININGS.keys()].join()}, not ${values.models}.`);

  for (const [folder, { model, train }] of [...TRAININGS].filter(([name]) => wanted.includes(name))) {
    const shipped = await train(values, threads);
    const files = { ...shipped.files, [`${folder}/training.json`]: recordOf(folder, model, shipped) };
    for (const [path, content] of Object.entries(files)) {
      mkdirSync(dirname(join(values.out, path)), { recursive: true });
      writeFileSync(join(values.out, path), content);
    }
    console.log(`Trained on ${shipped.photos.length} photos: ${Object.keys(files).join(', ')}, in ${values.out}.`);
  }
}

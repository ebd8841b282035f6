// Takes each part of retrieval away in turn, through the engine's own code and catalogue.
//   npm run bench -- parts --photos DIR [--sizes N,…] [--real N] [--copies N] [--cache DIR] [--data DIR]
// With --library DIR, the other photos' subjects are all those of a library that has scanned the photos.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { UsageError } from '../../core/base/errors.ts';
import type { Pass } from '../../core/describe/models.ts';
import { count, table } from '../catalyzer/markdown.ts';
import { networkMilliseconds } from '../scale/figures.ts';
import { DINOV2, SOURCE_FLAGS } from '../train-shipped/source.ts';
import { type Measured, measureWays, type Way } from './measure.ts';
import { realVectors } from './vectors.ts';

const ROWS: [title: string, copy: Way, subject?: Way][] = [
  ['Exact search in batches', 'copyExact', 'subjectExact'],
  ['All parts', 'signs', 'tree'],
  ['Without the catalyzer', 'linear', 'tree'],
  ['Without the lattice', 'signsAlone', 'tree'],
  ['Without the sign filter', 'lattice', 'tree'],
  ['Without the tree', 'signs', 'codesAlone'],
  ['Without the deep pass', 'signs'],
];
const HEADER = [
  'photos',
  'parts',
  'copies, quick pass',
  'copies, both passes',
  'exact subjects',
  'network, ms',
  'building, ms',
  'query, ms',
  'bytes',
];

const ALONE: [title: string, way: Way][] = [
  ['Copies, exact', 'copyExact'],
  ['Copies, lattice behind its signs', 'signs'],
  ['Copies, lattice', 'lattice'],
  ['Subjects, exact', 'subjectExact'],
  ['Subjects, PQ codes', 'codesAlone'],
  ['Subjects, tree-PQ', 'tree'],
];

const percent = (shares: number[]): string => `${((100 * shares.reduce((a, b) => a + b)) / shares.length).toFixed(1)}%`;

function cellsOf(ways: Record<Way, Measured>, network: Record<Pass, number>, copy: Way, subject?: Way): string[] {
  const used = subject ? [ways[copy], ways[subject]] : [ways[copy]];
  const foundBy = (some: Measured[]) =>
    percent(some[0].found.map((_, at) => Number(some.some(({ found }) => found[at].includes(at + 1)))));
  const total = (key: 'build' | 'query' | 'bytesPerPhoto') => used.reduce((sum, way) => sum + way[key], 0);
  const ofExact = ({ found }: Measured) =>
    percent(
      ways.subjectExact.found.map((exact, at) => exact.filter((id) => found[at].includes(id)).length / exact.length),
    );
  return [
    foundBy([ways[copy]]),
    subject ? foundBy(used) : '',
    subject ? ofExact(ways[subject]) : '',
    (network.quick + (subject ? network.deep : 0)).toFixed(0),
    total('build').toFixed(2),
    total('query').toFixed(2),
    count(total('bytesPerPhoto')),
  ];
}

export async function run(args: string[]): Promise<void> {
  const options = {
    ...SOURCE_FLAGS,
    library: { type: 'string' },
    sizes: { type: 'string', default: '1000,20000,58000' },
    real: { type: 'string', default: '3000' },
    copies: { type: 'string', default: '1000' },
  } as const;
  const { values } = parseArgs({ args, options });
  const [real, copies, ...sizes] = [values.real, values.copies, ...values.sizes.split(',')].map(Number);
  if (![real, copies, ...sizes].every((number) => Number.isInteger(number) && number >= 100) || copies >= real)
    throw new UsageError(
      '--sizes, --real and --copies take whole numbers of 100 or more, with fewer copies than real photos.',
    );

  const vectors = await realVectors(values, real, copies);
  const network = {
    quick: await networkMilliseconds(DINOV2, 'quick'),
    deep: await networkMilliseconds(DINOV2, 'deep'),
  };
  const measured: Record<Way, Measured>[] = [];
  for (const size of sizes) {
    console.error(`${count(size)} photos`);
    measured.push(await measureWays(size, vectors));
  }

  const [realCopy, realSubject] = [vectors.copy, vectors.subject].map(({ originals }) => count(originals.rows));
  console.log(`${count(copies)} edited copies. Processor time on ${cpus()[0].model}.`);
  console.log(`Beyond ${realCopy} copy descriptors and ${realSubject} subjects, photos are synthetic.\n`);
  const parts = measured.flatMap((ways, at) =>
    ROWS.map(([title, copy, subject], line) => [
      line === 0 ? count(sizes[at]) : '',
      title,
      ...cellsOf(ways, network, copy, subject),
    ]),
  );
  console.log(
    `${table(HEADER, parts)}\n\nMilliseconds to build and ask for one photo in a scan; for one search; and to build the whole index.\n`,
  );
  const cell = ({ build, query, search }: Measured, size: number) =>
    `${(build + query).toFixed(2)}; ${search.toFixed(1)}; ${count(build * size)}`;
  console.log(
    table(
      ['photos', ...sizes.map(count)],
      ALONE.map(([title, way]) => [title, ...measured.map((ways, at) => cell(ways[way], sizes[at]))]),
    ),
  );
}

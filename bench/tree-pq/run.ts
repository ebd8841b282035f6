// Tree-PQ against FLANN and Faiss, by the paper's protocol.
//
//   --parts     headline: SIFT at 90% precision    sift: from 80 to 95%, with a plot
//               sweep: the paper's walk by the shape of its codes
//               vgg: VGG16 descriptors of --vgg-count photos, from --data or --vgg-photos
//               photos: the tree and sieve of sscd-small, on --photos and --copies edits of them
//               subjects: the tree alone, on the subject descriptors that a scan has left in --library
//   --indexes   some keys of INDEXES               --base, --queries, --truth   other vectors in place of SIFT
//   --plots     where plots go, or else to --cache, which also keeps descriptors and the peers' builds
//
// FLANN needs g++, libflann-dev and liblz4-dev, and Faiss needs faiss-cpu in --python. A missing peer is left out.
// They stand in for the paper's other baselines, EPQ and POC trees.
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { errorMessage, UsageError } from '../../core/base/errors.ts';
import { checkCount } from '../../core/index/linear/vectors.ts';
import { paperQuantizer } from '../../core/index/tree-pq/settings.ts';
import { subjectsOfLibrary } from '../parts/library-subjects.ts';
import { openPhotos, SOURCE_FLAGS } from '../train-shipped/source.ts';
import { bruteForceMilliseconds, type Contender, ours } from './contender.ts';
import { measureCurves } from './curve.ts';
import { type Dataset, fromFiles, vggDataset } from './dataset.ts';
import { FAISS_FAST_SCAN, FAISS_HNSW, FAISS_IVF_PQ, FLANN_FOREST, FLANN_TREE, ON_BYTES, startPeers } from './peers.ts';
import { photoRecall } from './photo-recall.ts';
import { BEAM, describeData, HEADLINE, PAPER, PLOTTED, plotSpeedUps, ratioTable, speedTable } from './report.ts';
import { subjectRecall } from './subject-recall.ts';

const PARTS = ['headline', 'sift', 'sweep', 'vgg', 'photos', 'subjects'];
const INDEXES = new Map([
  ['beam', BEAM],
  ['paper', PAPER],
  ['flann-tree', FLANN_TREE],
  ['flann-forest', FLANN_FOREST],
  ['ivf-pq', FAISS_IVF_PQ],
  ['hnsw', FAISS_HNSW],
  ['fast-scan', FAISS_FAST_SCAN],
  ['ivf-pq-bytes', FAISS_IVF_PQ + ON_BYTES],
  ['hnsw-bytes', FAISS_HNSW + ON_BYTES],
  ['fast-scan-bytes', FAISS_FAST_SCAN + ON_BYTES],
]);
const FLAGS = {
  ...SOURCE_FLAGS,
  parts: { type: 'string', default: 'sift,sweep,vgg,photos,subjects' },
  indexes: { type: 'string' },
  python: { type: 'string', default: 'python3' },
  plots: { type: 'string' },
  base: { type: 'string' },
  queries: { type: 'string' },
  truth: { type: 'string' },
  copies: { type: 'string', default: '4000' },
  library: { type: 'string' },
  'vgg-photos': { type: 'string' },
  'vgg-count': { type: 'string', default: '1500' },
} as const;

function readFlags(args: string[]) {
  try {
    return parseArgs({ args, options: FLAGS }).values;
  } catch (error) {
    throw new UsageError(`${errorMessage(error)}; the options are listed in bench/tree-pq/run.ts.`);
  }
}

type Flags = ReturnType<typeof readFlags>;

function siftOrGiven({ data, base, queries, truth }: Flags): Promise<Dataset> {
  if (base && queries) return fromFiles('Vectors', base, queries, truth);
  if (base || queries || truth) throw new UsageError('Vectors of your own need both --base and --queries.');
  const [baseFile, queriesFile, truthFile] = ['base.bvecs', 'queries.bvecs', 'truth.ivecs'].map((name) =>
    join(data, 'sift', name),
  );
  return fromFiles('SIFT', baseFile, queriesFile, truthFile);
}

/** Without `plot`, only the headline precision is measured. */
async function race(
  data: Dataset,
  contenders: Contender[],
  flags: Flags,
  plot?: { name: string; title: string },
): Promise<void> {
  const curves = await measureCurves(data, contenders, plot ? PLOTTED : [HEADLINE]).finally(() => {
    for (const contender of contenders) contender.close();
  });
  const bruteForce = bruteForceMilliseconds(data.base, data.queries);
  console.log(`## ${describeData(data)}\n\nBrute force takes ${bruteForce.toPrecision(3)} ms a query.\n`);
  console.log(`${speedTable(curves, bruteForce)}\n`);
  if (contenders.some(({ isPeer }) => isPeer)) console.log(`${ratioTable(curves)}\n`);
  if (plot)
    console.log(`Plot: ${plotSpeedUps(flags.plots ?? flags.cache, plot.name, plot.title, data, curves, bruteForce)}\n`);
}

async function compare(data: Dataset, flags: Flags, scratch: string, plotted: boolean): Promise<void> {
  const names = [...INDEXES].filter(([key]) => flags.indexes?.split(',').includes(key) ?? true).map(([, name]) => name);
  const walks: Contender[] = [];
  for (const name of [BEAM, PAPER].filter((walk) => names.includes(walk))) {
    console.error(`Building ${name}`);
    walks.push(await ours(name, data.base, data.queries, { walk: name === BEAM ? 'beam' : 'paper' }));
  }
  const peers = await startPeers(data, { ...flags, names, scratch });
  const plot = { name: data.name, title: 'Speed-up against precision' };
  await race(data, [...walks, ...peers], flags, plotted ? plot : undefined);
}

/** The paper's section 4.3: its own setting, then half and twice the sub-vector length, then half the codewords. */
async function sweep(data: Dataset, flags: Flags): Promise<void> {
  const { subvector: length, codewords: words } = paperQuantizer(data.base.columns);
  const contenders: Contender[] = [];
  for (const [subvector, codewords] of [
    [length, words],
    [Math.ceil(length / 2), words],
    [Math.min(2 * length, data.base.columns), words],
    [length, words / 2],
  ]) {
    const name = `d = ${subvector}, k = ${codewords}`;
    console.error(`Building ${name}`);
    contenders.push(await ours(name, data.base, data.queries, { walk: 'paper', subvector, codewords }));
  }
  await race(data, contenders, flags, {
    name: `${data.name}-sweep`,
    title: "The paper's walk by sub-vector length d and codewords k",
  });
}

export async function run(args: string[]): Promise<void> {
  const flags = readFlags(args);
  const parts = flags.parts.split(',');
  if (!parts.every((part) => PARTS.includes(part))) throw new UsageError(`--parts takes some of ${PARTS.join(', ')}.`);
  if (flags.indexes?.split(',').some((key) => !INDEXES.has(key))) {
    throw new UsageError(`--indexes takes some of ${[...INDEXES.keys()].join(', ')}.`);
  }
  const [vggCount, copies] = [flags['vgg-count'], flags.copies].map(Number);
  checkCount('number of copies', copies, 1, 20_000);
  checkCount('number of photos for VGG16', vggCount, 400);
  console.log(`${cpus()[0].model}, Node ${process.versions.node}\n`);
  const scratch = mkdtempSync(join(tmpdir(), 'lookalike-tree-pq-'));
  try {
    for (const part of parts) {
      if (part === 'headline' || part === 'sift')
        await compare(await siftOrGiven(flags), flags, scratch, part === 'sift');
      else if (part === 'sweep') await sweep(await siftOrGiven(flags), flags);
      else if (part === 'vgg') {
        const folders = flags['vgg-photos']
          ? [flags['vgg-photos']]
          : ['originals', 'others'].map((name) => join(flags.data, name));
        await compare(await vggDataset(folders, vggCount, flags.cache), flags, scratch, true);
      } else if (part === 'subjects') {
        if (flags.library) console.log(await subjectRecall(subjectsOfLibrary(flags.library)));
        else console.log('The recall on subjects is left out: it needs a scanned library, which --library names.');
      } else if (flags.photos) console.log(await photoRecall(openPhotos(flags, 'sscd-small'), copies));
      else console.log('The recall on photos is left out: it needs the photo sets, in the folder that --photos names.');
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

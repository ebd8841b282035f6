// One phase of the benchmark, in a process of its own so that its peak memory is its own: `phases.ts NAME SETUP`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../core/base/random.ts';
import { regroupStale } from '../../core/engine/grouping/regroup.ts';
import { Library } from '../../core/engine/library.ts';
import { readVectors } from '../../core/index/vector-files/read.ts';
import { findCandidates, prepareIndexes } from './candidates.ts';
import { DescriptorSource, type RealStatistics } from './descriptor-source.ts';
import { type Figures, seconds } from './figures.ts';
import { measureRecall } from './recall.ts';
import { addSyntheticPhotos, type Planted } from './synthetic.ts';

export interface Setup {
  library: string;
  photos: number;
  model: string;
  /** For each space, a file of real descriptors, and the rest of their statistics. */
  real: (Omit<RealStatistics, 'descriptors'> & { file: string })[];
}

const COPY_SHARE = 0.1;
const SEARCHES = 20;
const RECALL_QUERIES = 4000;

const plantedFile = ({ library }: Setup): string => join(library, 'planted.json');

function sourcesOf({ real }: Setup, seed: number): DescriptorSource[] {
  return real.map(({ file, ...rest }) => new DescriptorSource({ ...rest, descriptors: readVectors(file) }, seed));
}

function add({ catalogue }: Library, model: string, [source, subjects]: DescriptorSource[], photos: number): Planted[] {
  return addSyntheticPhotos(catalogue, source, { photos, copies: Math.floor(photos * COPY_SHARE), model, subjects });
}

async function encode({ spaces }: Library): Promise<void> {
  for (const space of spaces.all) await space.encode();
}

async function saveIndexes({ spaces }: Library): Promise<void> {
  await spaces.subject?.readyForSearch();
  for (const space of spaces.all) space.indexes.saveTree();
}

/** A scan's stages after describing, for this many new photos. */
async function takeIn(library: Library, sources: DescriptorSource[], photos: number): Promise<void> {
  const { catalogue, spaces } = library;
  const lastFile = catalogue.files.lastId();
  add(library, library.model.name, sources, photos);
  catalogue.pictures.dropUnused((await library.holding.batches()).map(({ id }) => id));
  await encode(library);
  const added = Array.from({ length: photos }, (_, at) => catalogue.files.get(lastFile + 1 + at)?.picture ?? 0);
  await findCandidates(spaces, added);
  await regroupStale(library.catalogue, library.verifier);
  await saveIndexes(library);
}

const PHASES = {
  async fill(library: Library, setup: Setup): Promise<Figures> {
    const planted = add(library, setup.model, sourcesOf(setup, 1), setup.photos);
    writeFileSync(plantedFile(setup), JSON.stringify(new Random(1).shuffle(planted).slice(0, RECALL_QUERIES)));
    return {};
  },

  async build(library: Library): Promise<Figures> {
    const coding = await seconds(() => encode(library));
    const tree = await seconds(async () => {
      await prepareIndexes(library.spaces);
      await saveIndexes(library);
    });
    const grouping = await seconds(() => regroupStale(library.catalogue, library.verifier));
    const groups = library.catalogue.groups.count({ kind: 'duplicates' });
    return { coding, tree, grouping, groups, disk: library.catalogue.db.bytes() };
  },

  /** What a running app does: it searches, and takes in a hundred new photos. */
  async use(library: Library, setup: Setup): Promise<Figures> {
    const { catalogue, spaces } = library;
    catalogue.groups.page({ kind: 'duplicates' }, 0, 50);
    const opened = performance.now() / 1000;
    const sources = sourcesOf(setup, 2);
    const search = (): Promise<unknown> =>
      Promise.all(spaces.all.map((space, at) => space.nearest([sources[at].photo()], 100)));
    const firstSearch = await seconds(search);
    const searches = await seconds(async () => {
      for (let count = 0; count < SEARCHES; count++) await search();
    });
    const treeOpened = await seconds(() => prepareIndexes(spaces));

    const changesBefore = catalogue.db.revision();
    const adding = await seconds(() => takeIn(library, sources, 100));
    const rowsWritten = catalogue.db.revision() - changesBefore;
    // Enough for the index to be saved again, which takes the most memory.
    await takeIn(library, sources, Math.ceil(setup.photos / 200));
    return { opened, firstSearch, search: searches / SEARCHES, treeOpened, adding, rowsWritten };
  },

  recall: (library: Library, setup: Setup): Promise<Figures> =>
    measureRecall(library, JSON.parse(readFileSync(plantedFile(setup), 'utf8'))),
};

export type Phase = keyof typeof PHASES;

const setup: Setup = JSON.parse(process.argv[3]);
const library = await Library.open(setup.library);
const figures = await PHASES[process.argv[2] as Phase](library, setup);
await library.close();
console.log(JSON.stringify({ ...figures, memory: process.resourceUsage().maxRSS * 1024 }));

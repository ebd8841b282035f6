// One phase of the benchmark, in a process of its own so that its peak memory is its own: `phases.ts NAME SETUP`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../core/base/random.ts';
import { regroupStale } from '../../core/engine/grouping/regroup.ts';
import { Library } from '../../core/engine/library.ts';
import { readVectors } from '../../core/index/vector-files/read.ts';
import { findCandidates } from './candidates.ts';
import { DescriptorSource } from './descriptor-source.ts';
import { type Figures, seconds } from './figures.ts';
import { measureRecall } from './recall.ts';
import { addSyntheticPhotos } from './synthetic.ts';

export interface Setup {
  library: string;
  photos: number;
  realDescriptors: string;
  copyCosines: number[];
}

const COPY_SHARE = 0.1;
const SEARCHES = 20;
const RECALL_QUERIES = 4000;

const plantedFile = ({ library }: Setup): string => join(library, 'planted.json');

function sourceOf({ realDescriptors, copyCosines }: Setup, seed: number): DescriptorSource {
  return new DescriptorSource({ descriptors: readVectors(realDescriptors), copyCosines }, seed);
}

/** A scan's stages after describing, for this many new photos. */
async function takeIn(library: Library, source: DescriptorSource, photos: number): Promise<void> {
  const { catalogue, space } = library;
  const lastFile = catalogue.files.lastId();
  addSyntheticPhotos(catalogue, source, { photos, copies: Math.floor(photos * COPY_SHARE) });
  catalogue.pictures.dropUnused((await library.holding.batches()).map(({ id }) => id));
  await library.space.encode();
  const added = Array.from({ length: photos }, (_, at) => catalogue.files.get(lastFile + 1 + at)?.picture ?? 0);
  await findCandidates(space, added);
  await regroupStale(library.catalogue, library.verifier);
  space.indexes.saveTree();
}

const PHASES = {
  async fill({ catalogue }: Library, setup: Setup): Promise<Figures> {
    const planted = addSyntheticPhotos(catalogue, sourceOf(setup, 1), {
      photos: setup.photos,
      copies: setup.photos * COPY_SHARE,
    });
    writeFileSync(plantedFile(setup), JSON.stringify(new Random(1).shuffle(planted).slice(0, RECALL_QUERIES)));
    return {};
  },

  async build(library: Library): Promise<Figures> {
    const coding = await seconds(() => library.space.encode());
    const tree = await seconds(async () => {
      await library.space.indexes.prepare('tree-pq');
      library.space.indexes.saveTree();
    });
    const grouping = await seconds(() => regroupStale(library.catalogue, library.verifier));
    const groups = library.catalogue.groups.count({ kind: 'duplicates' });
    return { coding, tree, grouping, groups, disk: library.catalogue.db.bytes() };
  },

  /** What a running app does: it searches, and takes in a hundred new photos. */
  async use(library: Library, setup: Setup): Promise<Figures> {
    const { catalogue, space } = library;
    catalogue.groups.page({ kind: 'duplicates' }, 0, 50);
    const opened = performance.now() / 1000;
    const source = sourceOf(setup, 2);
    const search = (): Promise<unknown> => space.nearest([source.photo()], 20);
    const firstSearch = await seconds(search);
    const searches = await seconds(async () => {
      for (let count = 0; count < SEARCHES; count++) await search();
    });
    const treeOpened = await seconds(() => space.indexes.prepare('tree-pq'));

    const changesBefore = catalogue.db.revision();
    const adding = await seconds(() => takeIn(library, source, 100));
    const rowsWritten = catalogue.db.revision() - changesBefore;
    // Enough for the index to be saved again, which takes the most memory.
    await takeIn(library, source, Math.ceil(setup.photos / 200));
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

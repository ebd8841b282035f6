// One phase of the benchmark, in a process of its own so that its peak memory is its own: `phases.ts NAME SETUP`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../core/base/random.ts';
import type { Context } from '../../core/engine/context.ts';
import { Library } from '../../core/engine/library.ts';
import { regroupStale } from '../../core/engine/review/regroup.ts';
import { dropUnusedPictures } from '../../core/engine/scan/scan.ts';
import { codeNewDescriptors } from '../../core/engine/search/coding.ts';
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
async function takeIn(context: Context, source: DescriptorSource, photos: number): Promise<void> {
  const { catalogue, indexes } = context;
  const lastFile = catalogue.files.lastId();
  addSyntheticPhotos(catalogue, source, { photos, copies: Math.floor(photos * COPY_SHARE) });
  await dropUnusedPictures(context);
  await codeNewDescriptors(context, {});
  const added = Array.from({ length: photos }, (_, at) => catalogue.files.get(lastFile + 1 + at)?.picture ?? 0);
  await findCandidates(context, added);
  await regroupStale(context);
  indexes.saveTree();
}

const PHASES = {
  async fill({ catalogue }: Context, setup: Setup): Promise<Figures> {
    const planted = addSyntheticPhotos(catalogue, sourceOf(setup, 1), {
      photos: setup.photos,
      copies: setup.photos * COPY_SHARE,
    });
    writeFileSync(plantedFile(setup), JSON.stringify(new Random(1).shuffle(planted).slice(0, RECALL_QUERIES)));
    return {};
  },

  async build(context: Context): Promise<Figures> {
    const coding = await seconds(() => codeNewDescriptors(context, {}));
    const tree = await seconds(async () => {
      await context.indexes.prepare('tree-pq');
      context.indexes.saveTree();
    });
    const grouping = await seconds(() => regroupStale(context));
    const groups = context.catalogue.groups.count({ kind: 'duplicates' });
    return { coding, tree, grouping, groups, disk: context.catalogue.db.bytes() };
  },

  /** What a running app does: it searches, and takes in a hundred new photos. */
  async use(context: Context, setup: Setup): Promise<Figures> {
    const { catalogue, indexes } = context;
    catalogue.groups.page({ kind: 'duplicates' }, 0, 50);
    const opened = performance.now() / 1000;
    const source = sourceOf(setup, 2);
    const search = (): Promise<unknown> => indexes.nearest([source.photo()], 'lattice', 20);
    const firstSearch = await seconds(search);
    const searches = await seconds(async () => {
      for (let count = 0; count < SEARCHES; count++) await search();
    });
    const treeOpened = await seconds(() => indexes.prepare('tree-pq'));

    const changesBefore = catalogue.db.revision();
    const adding = await seconds(() => takeIn(context, source, 100));
    const rowsWritten = catalogue.db.revision() - changesBefore;
    // Enough for the index to be saved again, which takes the most memory.
    await takeIn(context, source, Math.ceil(setup.photos / 200));
    return { opened, firstSearch, search: searches / SEARCHES, treeOpened, adding, rowsWritten };
  },

  recall: (context: Context, setup: Setup): Promise<Figures> =>
    measureRecall(context, JSON.parse(readFileSync(plantedFile(setup), 'utf8'))),
};

export type Phase = keyof typeof PHASES;

const setup: Setup = JSON.parse(process.argv[3]);
const library = await Library.open(setup.library);
const figures = await PHASES[process.argv[2] as Phase](library.context, setup);
await library.close();
console.log(JSON.stringify({ ...figures, memory: process.resourceUsage().maxRSS * 1024 }));

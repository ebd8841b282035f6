// One phase of the benchmark, in a process of its own so that its peak memory is its own: `phases.ts NAME SETUP`.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../../core/base/random.ts';
import { limitYoungHeap } from '../../core/base/young-heap.ts';
import { regroupStale } from '../../core/engine/grouping/regroup.ts';
import { Library } from '../../core/engine/library.ts';
import { readVectors } from '../../core/index/vector-files/read.ts';
import type { Space } from '../../core/retrieval/space.ts';
import { findCandidates, measureCandidates, PLANTED_QUERIES } from './candidates.ts';
import { DescriptorSource, type RealStatistics } from './descriptor-source.ts';
import { type Figures, milliseconds, processorMilliseconds } from './figures.ts';
import { addSyntheticPhotos, type Planted, type VectorSource } from './synthetic.ts';

export interface Setup {
  library: string;
  photos: number;
  model: string;
  /** For each space, a file of real descriptors, and the rest of their statistics. */
  real: (Omit<RealStatistics, 'descriptors'> & { file: string })[];
}

const COPY_SHARE = 0.1;
const SEARCHES = 20;
/** About as many as a scan commits at once on two cores. */
const PHOTOS_IN_A_COMMIT = 20;
const WRITTEN = 2000;

const plantedFile = ({ library }: Setup): string => join(library, 'planted.json');

function sourcesOf({ real }: Setup, seed: number): DescriptorSource[] {
  return real.map(({ file, ...rest }) => new DescriptorSource({ ...rest, descriptors: readVectors(file) }, seed));
}

function add({ catalogue }: Library, model: string, [source, subjects]: VectorSource[], photos: number): Planted[] {
  return addSyntheticPhotos(catalogue, source, { photos, copies: Math.floor(photos * COPY_SHARE), model, subjects });
}

/** Opens, or builds, the index that a scan uses at this size, and saves it as a scan does. */
async function prepareIndex(space: Space): Promise<void> {
  await space.indexes.prepare(space.indexFor('candidates'));
  space.indexes.saveTree();
}

/** For one photo. The vectors are made beforehand, so that only the catalogue is timed. */
function timeWriting(library: Library, sources: DescriptorSource[]): Promise<number> {
  const ready = sources.map((source): VectorSource => {
    const vectors = Array.from({ length: WRITTEN }, () => source.photo());
    const next = (): Float32Array => vectors.pop() as Float32Array;
    return { photo: next, copyOf: next };
  });
  return milliseconds(() => {
    for (let count = 0; count < WRITTEN; count += PHOTOS_IN_A_COMMIT)
      add(library, library.model.name, ready, PHOTOS_IN_A_COMMIT);
  }).then((all) => all / WRITTEN);
}

/** A scan's stages after describing, for this many new photos. */
async function takeIn(library: Library, sources: DescriptorSource[], photos: number): Promise<void> {
  const { catalogue, spaces } = library;
  const lastFile = catalogue.files.lastId();
  add(library, library.model.name, sources, photos);
  catalogue.pictures.dropUnused((await library.holding.batches()).map(({ id }) => id));
  const added = Array.from({ length: photos }, (_, at) => catalogue.files.get(lastFile + 1 + at)?.picture ?? 0);
  for (const space of spaces.all) {
    await space.encode();
    await findCandidates(space, added);
    space.indexes.saveTree();
  }
  await regroupStale(library.catalogue, library.verifier);
}

/** Times are in milliseconds of the processor, and a key that ends in a digit is of the space with that number. */
const PHASES = {
  async fill(library: Library, setup: Setup): Promise<Figures> {
    const planted = add(library, setup.model, sourcesOf(setup, 1), setup.photos);
    writeFileSync(plantedFile(setup), JSON.stringify(new Random(1).shuffle(planted).slice(0, PLANTED_QUERIES)));
    return {};
  },

  /** Times are for one photo. */
  async build({ catalogue, spaces, verifier }: Library, { photos }: Setup): Promise<Figures> {
    const figures: Figures = {};
    for (const [number, space] of spaces.all.entries()) {
      figures[`coding${number}`] = (await milliseconds(() => space.encode())) / photos;
      figures[`building${number}`] = (await milliseconds(() => prepareIndex(space))) / photos;
    }
    const grouping = (await milliseconds(() => regroupStale(catalogue, verifier))) / photos;
    return { ...figures, grouping, disk: catalogue.db.bytes() };
  },

  candidates: ({ spaces }: Library, setup: Setup): Promise<Figures> =>
    measureCandidates(spaces.all, JSON.parse(readFileSync(plantedFile(setup), 'utf8'))),

  /** What a running app does: it searches, and takes in new photos. */
  async use(library: Library, setup: Setup): Promise<Figures> {
    const { catalogue, spaces } = library;
    catalogue.groups.page({ kind: 'duplicates' }, 0, 50);
    const opened = processorMilliseconds();
    const sources = sourcesOf(setup, 2);
    const search = (): Promise<unknown> =>
      Promise.all(spaces.all.map((space, at) => space.nearest([sources[at].photo()], 100)));
    const firstSearch = await milliseconds(search);
    const searches = await milliseconds(async () => {
      for (let count = 0; count < SEARCHES; count++) await search();
    });
    const firstAdding = await milliseconds(() => takeIn(library, sources, 100));
    const adding = await milliseconds(() => takeIn(library, sources, 100));
    const writing = await timeWriting(library, sources);
    // With those, enough for the tree to be saved again, which takes the most memory.
    await takeIn(library, sources, Math.ceil(setup.photos / 500));
    return { opened, firstSearch, search: searches / SEARCHES, firstAdding, adding, writing };
  },
};

export type Phase = keyof typeof PHASES;

limitYoungHeap();
const setup: Setup = JSON.parse(process.argv[3]);
const library = await Library.open(setup.library);
const figures = await PHASES[process.argv[2] as Phase](library, setup);
await library.close();
console.log(JSON.stringify({ ...figures, memory: process.resourceUsage().maxRSS * 1024 }));

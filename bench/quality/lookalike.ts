// Lookalike under test: the real engine, on a new library.
import { copyFile, mkdir, readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Group } from '../../core/engine/contract.ts';
import { Library } from '../../core/engine/library.ts';
import { averagePrecision, type Listed } from './score.ts';

export interface SceneScore {
  files: number;
  queries: number;
  meanAveragePrecision: number;
  /** Members of duplicate groups, none of which is in truth a version of its keeper. */
  members: number;
  suggested: number;
  /** Files in series of shots, and those among them that show another scene than the first of their series. */
  inSeries: number;
  strays: number;
}

async function withScanned<Result>(
  photos: string,
  model: string,
  use: (library: Library) => Promise<Result>,
  quick = false,
) {
  const library = await Library.open(`${photos}-library`, { onNote: console.error });
  try {
    await library.scan({ folders: [photos], model, quick });
    return await use(library);
  } finally {
    await library.close();
  }
}

function listed({ keeper, members }: Group): Listed {
  return [{ path: keeper.photo.path }, ...members.map(({ photo, copyOf }) => ({ path: photo.path, copyOf }))];
}

/** The groups after the quick pass, and after the scan that follows it. */
export function groupsOfLookalike(photos: string, model: string): Promise<Record<'quick' | 'whole', Listed[]>> {
  const inBothPasses = async (library: Library) => {
    const quick = library.allGroups().map(listed);
    await library.scan();
    return { quick, whole: library.allGroups().map(listed) };
  };
  return withScanned(photos, model, inBothPasses, true);
}

/** The first four digits of a name are the scene, and the name that ends in 00 is its query. */
const sceneOf = (path: string): string => basename(path).slice(0, 4);

/** Scores the first `most` scenes of a folder, which are copied to `photos`. */
export async function scoreScenes(source: string, most: number, photos: string, model: string): Promise<SceneScore> {
  const names = (await readdir(source)).filter((name) => /^\d{6}\.jpg$/.test(name)).sort();
  const scenes = [...Map.groupBy(names, sceneOf).values()].slice(0, most);
  await mkdir(photos);
  for (const name of scenes.flat()) await copyFile(join(source, name), join(photos, name));
  const files = scenes.flat().length;

  return withScanned(photos, model, async (library) => {
    const queried = scenes.filter((scene) => scene.length > 1 && scene[0].endsWith('00.jpg'));
    let precisions = 0;
    for (const [query, ...rest] of queried) {
      const { matches } = await library.search({ path: join(photos, query) }, { top: files });
      const others = matches.map(({ photo }) => basename(photo.path)).filter((name) => name !== query);
      precisions += averagePrecision(
        others.map((name) => rest.includes(name)),
        rest.length,
      );
    }
    const members = library.allGroups().flatMap((group) => group.members);
    const series = library.allGroups('shots').map(listed);
    return {
      files,
      queries: queried.length,
      meanAveragePrecision: precisions / queried.length,
      members: members.length,
      suggested: members.filter(({ suggested }) => suggested).length,
      inSeries: series.flat().length,
      strays: series.flatMap((shots) => shots.filter(({ path }) => sceneOf(path) !== sceneOf(shots[0].path))).length,
    };
  });
}

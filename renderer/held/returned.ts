// A file that is put back is a new photo to the library, so undo and redo have to find it by its path.
import { call } from '../engine/client.ts';

/** How long to wait for the scan that enters such files in the library. */
const RETURN = { tries: 240, milliseconds: 250 };
/** Keeps a request below the engine's limit. */
const PATHS_AT_ONCE = 20_000;

async function photosAt(paths: string[]): Promise<number[]> {
  const photos: number[][] = [];
  for (let at = 0; at < paths.length; at += PATHS_AT_ONCE) {
    photos.push(await call('photosAt', { paths: paths.slice(at, at + PATHS_AT_ONCE) }));
  }
  return photos.flat();
}

async function photosWhen(paths: string[], isEnough: (photos: number[]) => boolean): Promise<number[]> {
  for (let tries = 0; tries < RETURN.tries; tries++) {
    const stage = (await call('activity', {})).progress?.stage;
    const photos = await photosAt(paths);
    // The deep pass may take hours, and starts only once the groups are ready.
    if (!stage || (stage === 'studying' && photos.length > 0) || isEnough(photos)) return photos;
    await new Promise((resolve) => setTimeout(resolve, RETURN.milliseconds));
  }
  throw new Error('The files that were put back are not listed yet, because a scan is under way; nothing was changed.');
}

/** Once they are in their groups again. Paths that are no photos, such as a sidecar's, are left out. */
export function photosOnceBack(paths: string[]): Promise<number[]> {
  return photosWhen(paths, () => false);
}

/** At once, unless one of them has been away. */
export function photosOnceListed(paths: string[]): Promise<number[]> {
  return photosWhen(paths, (photos) => photos.length === paths.length);
}

/** The photo's id as it is now. */
export async function idOf({ id, path }: { id: number; path: string }): Promise<number> {
  return (await photosOnceListed([path]))[0] ?? id;
}

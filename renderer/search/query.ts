import { MOST_SEARCHED_TOGETHER, type Photo, type Region } from '../../core/engine/contract.ts';
import { previewImage } from '../engine/client.ts';
import { loadImage, type Shown, showPhoto } from '../stage/Picture.tsx';
import { screen } from '../state/screen.ts';
import { createStore } from '../state/store.ts';
import { say } from '../state/toast.ts';
import { readable } from '../words/paths.ts';

export interface Query {
  /** Tells one query from the next. */
  serial: number;
  source: { id: number } | { ids: number[] } | { image: Blob };
  /** Null until there is something to show. */
  shown: Shown | null;
  region?: Region;
}

/** A dropped video would otherwise be read whole before the engine could refuse it. */
const MAX_BYTES = 256 * 2 ** 20;

export const query = createStore<Query | null>(null);
let serial = 0;

function start(next: Query | null): void {
  const url = query.get()?.shown?.urls[0];
  if (url?.startsWith('blob:')) URL.revokeObjectURL(url);
  query.set(next);
  screen.set('search');
}

export function clearSearch(): void {
  start(null);
}

export function findSimilar(photo: Photo): void {
  start({ serial: ++serial, source: { id: photo.id }, shown: showPhoto(photo) });
}

export function findSimilarToAll(ids: number[]): void {
  if (ids.length > MOST_SEARCHED_TOGETHER)
    say(`Choose at most ${MOST_SEARCHED_TOGETHER} photos to search by.`, 'error');
  else start({ serial: ++serial, source: { ids }, shown: null });
}

export async function searchByImage(image: File): Promise<void> {
  if (image.size > MAX_BYTES) return say('That file is too large to be a photo; choose another.', 'error');
  const own = ++serial;
  start({ serial: own, source: { image }, shown: null });

  // The engine's rendering, not the file: it is upright as the search sees it, and HEIC and RAW can be shown too.
  // When it fails, so does the search, which says why.
  const preview = await previewImage(image).catch(() => null);
  if (!preview) return;
  const url = URL.createObjectURL(preview);
  const loaded = await loadImage(url).catch(() => null);
  const now = query.get();
  if (!loaded || now?.serial !== own) return URL.revokeObjectURL(url);
  const shown = {
    name: readable(image.name),
    width: loaded.naturalWidth,
    height: loaded.naturalHeight,
    urls: [url],
    photo: null,
  };
  query.set({ ...now, shown });
}

export function pickImage(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file' });
  input.addEventListener('change', () => input.files?.[0] && searchByImage(input.files[0]));
  input.click();
}

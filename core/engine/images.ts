import { UnreadableError } from '../imaging/unreadable.ts';
import type { Catalogue } from '../store/catalogue.ts';
import type { PhotoSize } from './contract.ts';
import type { Rendering } from './processes/photo-tasks.ts';
import type { PhotoWorkers } from './processes/photo-workers.ts';

const SIDES = { large: 2048, full: 8192 } as const;

/** A photo for the screen. One whose file is out of reach is shown by its stored thumbnail. */
export async function imageOf(
  catalogue: Catalogue,
  workers: PhotoWorkers,
  photo: number,
  size: PhotoSize,
): Promise<Rendering | null> {
  const file = catalogue.files.get(photo);
  const picture = file && catalogue.pictures.get(file.picture);
  if (!file || !picture) return null;
  if (size !== 'thumbnail' && file.online) {
    try {
      return await workers.render({ path: file.path }, SIDES[size], { urgent: true });
    } catch (error) {
      if (!(error instanceof UnreadableError)) throw error;
    }
  }
  return { bytes: picture.thumbnail, mime: 'image/jpeg' };
}

export function previewOf(workers: PhotoWorkers, bytes: Uint8Array): Promise<Rendering> {
  return workers.render({ bytes }, SIDES.large, { urgent: true });
}

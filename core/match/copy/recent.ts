// The versions of a photo are compared at about the same time, so a decoded file is kept for the next comparison.
import type { PictureFacts } from '../../base/picture.ts';
import { type Rendition, renditionOf } from './rendition.ts';

/** A photo of 12 megapixels and the two that it was last compared with. */
const MOST_BYTES = 128 * 2 ** 20;
const MOST_KEPT = 24;
const IDLE_MILLISECONDS = 3000;

/** The least recently used first. */
const kept = new Map<string, Rendition>();
let forgetting: NodeJS.Timeout | undefined;

function bytesKept(): number {
  return kept.values().reduce((sum, { bytes, raster }) => sum + bytes.length + raster.data.length, 0);
}

/** As `renditionOf`, for `bytes` that are known to have this `hash`. */
export async function recentRendition(
  hash: string,
  bytes: Uint8Array,
  facts: PictureFacts,
  maxSide: number,
): Promise<Rendition> {
  const key = `${hash} ${maxSide}`;
  const rendition = kept.get(key) ?? (await renditionOf(bytes, facts, maxSide));
  kept.delete(key);
  kept.set(key, rendition);
  for (const oldest of kept.keys()) if (kept.size > MOST_KEPT || bytesKept() > MOST_BYTES) kept.delete(oldest);
  clearTimeout(forgetting);
  forgetting = setTimeout(() => kept.clear(), IDLE_MILLISECONDS).unref();
  return { ...rendition, facts };
}

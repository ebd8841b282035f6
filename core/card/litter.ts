// Files that a system writes on any drive for its own use. They are listed, but keep nobody from erasing a card.
import { basename, dirname, sep } from 'node:path';
import { hasPhotoExtension } from '../imaging/recognise.ts';
import { readIndexes } from '../library/annotations/indexes.ts';
import { companionKind } from '../library/companion-names.ts';
import { foldName } from '../library/names.ts';
import { headOf, startsLikePhoto } from '../library/photo-files.ts';

const NAMES = new Set(['.ds_store', 'thumbs.db', 'desktop.ini', '.directory', '.localized', '.nomedia']);
/** Indexes, and never bins: what lies in a card's bin goes with the card. */
const FOLDERS = new Set(['.spotlight-v100', '.fseventsd', 'system volume information']);
/** What macOS writes beside each file on a FAT drive. A longer one has a resource fork with something in it. */
const APPLE_DOUBLE = { prefix: '._', magic: Buffer.from([0, 5, 22, 7]), bytes: 4096 };

async function isBlankAppleDouble(path: string, size: number): Promise<boolean> {
  if (size > APPLE_DOUBLE.bytes || !(await headOf(path)).subarray(0, 4).equals(APPLE_DOUBLE.magic)) return false;
  const name = basename(path);
  return (await readIndexes(dirname(path), [name], [name.slice(APPLE_DOUBLE.prefix.length)])).size === 0;
}

/** `within` is the file's path below the checked folder. One that cannot be read is no litter. */
export async function isLitter(path: string, within: string, size: number): Promise<boolean> {
  const name = foldName(basename(path));
  try {
    if (name.startsWith(APPLE_DOUBLE.prefix)) return await isBlankAppleDouble(path, size);
    const isIndex = FOLDERS.has(foldName(within.split(sep)[0])) && !hasPhotoExtension(name) && !companionKind(name);
    return (NAMES.has(name) || isIndex) && !(await startsLikePhoto(path));
  } catch {
    return false;
  }
}

// Whether a file whose name does not say so is a photo.
import { constants, open } from 'node:fs/promises';
import { basename } from 'node:path';
import { diskPath } from '../base/paths.ts';
import { sniffFormat } from '../imaging/recognise.ts';
import { companionKind } from './companion-names.ts';
import { isPlaceholder, statOf } from './disk.ts';
import { mediaKindOf } from './media.ts';
import { extensionOf } from './names.ts';

const HEAD_BYTES = 4096;

/** Not worth opening on every scan. `thm` is a video's thumbnail, and `tmp` a file that is being written. */
const NOT_PHOTOS = new Set([
  ...['thm', 'mp3', 'm4a', 'flac', 'ogg'],
  ...['pdf', 'doc', 'docx', 'xls', 'xlsx', 'ppt', 'pptx', 'odt', 'svg', 'zip', 'gz', '7z', 'rar', 'iso'],
  ...['html', 'css', 'js', 'ts', 'py', 'c', 'h', 'java', 'xml', 'md', 'csv', 'ini', 'db', 'exe', 'dll', 'so', 'tmp'],
]);

function isVideoOrProject(name: string): boolean {
  return (mediaKindOf(name) ?? 'picture') !== 'picture';
}

export function mayBePhoto(name: string): boolean {
  return !name.startsWith('.') && !NOT_PHOTOS.has(extensionOf(name)) && !companionKind(name) && !isVideoOrProject(name);
}

export async function headOf(path: string): Promise<Buffer> {
  const file = await open(diskPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(HEAD_BYTES), 0, HEAD_BYTES, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await file.close();
  }
}

export async function startsLikePhoto(path: string): Promise<boolean> {
  return sniffFormat(await headOf(path)) !== null;
}

/** Such as `x.jpg_original`, which is named after a photo and is no companion of it. */
export async function isPhotoInDisguise(path: string): Promise<boolean> {
  if (!mayBePhoto(basename(path))) return false;
  try {
    const stats = await statOf(path);
    return stats.isFile() && !isPlaceholder(stats) && (await startsLikePhoto(path));
  } catch {
    return false;
  }
}

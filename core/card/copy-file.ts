// Copies one file so that its name appears only once all of it is on the disk, and never over another.
import { createHash, randomBytes } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, rm, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { diskPath } from '../base/paths.ts';
import { moveToFreeName } from '../cleanup/move.ts';
import { copyAttributes } from '../library/annotations/attributes.ts';
import { isPlaceholder, stampOf, statOf } from '../library/disk.ts';
import { hashFile } from '../library/hash.ts';

const CHUNK_BYTES = 1 << 20;

const seconds = (nanoseconds: bigint): Date | number =>
  nanoseconds < 0n ? new Date(Number(nanoseconds / 1_000_000n)) : Number(nanoseconds) / 1e9;

export async function copyToFreeName(from: string, to: string, signal?: AbortSignal): Promise<void> {
  const stats = await statOf(from);
  if (!stats.isFile() || isPlaceholder(stats)) throw new Error('it is not a file on this disk');
  const hash = createHash('sha256');
  async function* chunks(): AsyncIterable<Buffer> {
    for await (const chunk of createReadStream(diskPath(from), { highWaterMark: CHUNK_BYTES })) {
      hash.update(chunk);
      yield chunk;
    }
  }
  // No scan and no check takes a file of this name for a finished one.
  const partial = join(dirname(to), `.lookalike-${randomBytes(8).toString('hex')}.partial`);
  await mkdir(diskPath(dirname(to)), { recursive: true });
  try {
    await writeFile(diskPath(partial), chunks(), { flag: 'wx', flush: true, signal });
    if (stampOf(await statOf(from)) !== stampOf(stats)) throw new Error('it changed while it was read');
    if ((await hashFile(partial)) !== hash.digest('hex')) throw new Error('the copy did not read back as written');
    await copyAttributes(from, partial);
    await utimes(diskPath(partial), seconds(stats.atimeNs), seconds(stats.mtimeNs));
    await moveToFreeName(partial, to);
  } catch (error) {
    await rm(diskPath(partial), { force: true }).catch(() => {});
    throw error;
  }
}

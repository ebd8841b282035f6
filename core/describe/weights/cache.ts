// The folder where weights are kept, outside any library.
import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { errorCode, errorMessage, LookalikeError } from '../../base/errors.ts';
import { systemFolder } from '../../base/location.ts';
import { packagePath } from '../../base/package.ts';

export function cacheFolder(): string {
  return resolve(process.env.LOOKALIKE_MODELS || join(systemFolder('cache'), 'models'));
}

/** Where weights may lie: in the cache, or where an installer put them. */
export function placesOf(name: string): string[] {
  return [join(cacheFolder(), name), packagePath('weights', name)];
}

export function sha256Of(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Null if the file cannot be read. */
export async function sha256OfFile(path: string): Promise<string | null> {
  const hash = createHash('sha256');
  try {
    for await (const chunk of createReadStream(path, { highWaterMark: 2 ** 20 })) hash.update(chunk);
    return hash.digest('hex');
  } catch {
    return null;
  }
}

export function cannotSave(error: unknown): LookalikeError {
  const cause = errorCode(error) ?? errorMessage(error);
  return new LookalikeError(
    `The model cannot be saved in ${cacheFolder()} (${cause}); set LOOKALIKE_MODELS to a writable folder with free space.`,
  );
}

/** Another process sees the old file or the whole new one, never a part. */
export async function writeToCache(name: string, bytes: Uint8Array | string): Promise<void> {
  const folder = cacheFolder();
  const partial = join(folder, `.${randomUUID()}.partial`);
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(partial, bytes, { flush: true });
    await rename(partial, join(folder, name));
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw cannotSave(error);
  }
}

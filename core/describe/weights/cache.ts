// The folder where weights are kept, outside any library.
import { createHash, randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { errorCode, errorMessage, LookalikeError } from '../../base/errors.ts';
import { systemFolder } from '../../base/location.ts';

export function cacheFolder(): string {
  return resolve(process.env.LOOKALIKE_MODELS || join(systemFolder('cache'), 'models'));
}

export function sha256Of(bytes: Uint8Array | string): string {
  return createHash('sha256').update(bytes).digest('hex');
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
    const cause = errorCode(error) ?? errorMessage(error);
    throw new LookalikeError(
      `The model cannot be saved in ${folder} (${cause}); set LOOKALIKE_MODELS to a writable folder with free space.`,
    );
  }
}

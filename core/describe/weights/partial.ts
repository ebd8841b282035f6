// The file that a download grows in. It bears its process's id, so that two downloads never write to one file, and
// whoever comes after that process has ended, in whatever way, takes it over.
import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../../base/errors.ts';
import { cacheFolder, cannotSave } from './cache.ts';

const NOBODY = 0;
const PARTIAL_NAME = /^\.(.+)\.(\d+)-[0-9a-f-]+\.download$/;

const pathFor = (file: string, owner: number): string =>
  join(cacheFolder(), `.${file}.${owner}-${randomUUID()}.download`);

function isRunning(owner: number): boolean {
  try {
    return owner !== NOBODY && process.kill(owner, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
}

export class PartialFile {
  readonly path: string;
  private readonly file: string;

  private constructor(file: string) {
    this.file = file;
    this.path = pathFor(file, process.pid);
  }

  /** For the cache's `file`: what an earlier download left, or else an empty one. */
  static async claim(file: string): Promise<PartialFile> {
    const partial = new PartialFile(file);
    try {
      await mkdir(cacheFolder(), { recursive: true });
      await writeFile(partial.path, '');
      for (const name of await readdir(cacheFolder())) {
        const [, target, owner] = PARTIAL_NAME.exec(name) ?? [];
        if (target === file && !isRunning(Number(owner))) await partial.takeOver(join(cacheFolder(), name));
      }
    } catch (error) {
      throw cannotSave(error);
    }
    return partial;
  }

  async size(): Promise<number> {
    return (await stat(this.path)).size;
  }

  /** Leaves what has arrived to the next download. */
  async release(): Promise<void> {
    if ((await this.size().catch(() => 0)) === 0) await this.discard();
    else await rename(this.path, pathFor(this.file, NOBODY)).catch(() => {});
  }

  discard(): Promise<void> {
    return rm(this.path, { force: true });
  }

  private async takeOver(left: string): Promise<void> {
    try {
      await ((await stat(left)).size > (await this.size()) ? rename(left, this.path) : rm(left));
    } catch {
      // Another process was quicker.
    }
  }
}

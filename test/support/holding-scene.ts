// A folder of files and a Holding over it. Clean-up never decodes, so any text serves as a photo.
import { join, relative } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { type Discard, Holding, type Removal } from '../../core/cleanup/holding.ts';
import type { Trash } from '../../core/cleanup/trash/trash.ts';
import { interceptChanges } from './disk-faults.ts';
import { hashAt, scratchFolder, type Tree, writeTree } from './scratch.ts';

export const NO_GUARD = { protected: [] };
export const noTrash: Trash = async () => ({ unavailable: 'its drive has no trash' });

/** Makes `folder` the home folder until the test ends, so that nothing reaches the real trash. */
export function borrowHome(folder: string): void {
  for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, folder);
  vi.stubEnv('XDG_DATA_HOME', join(folder, 'data'));
  onTestFinished(() => void vi.unstubAllEnvs());
}

export function interceptInTest(...hooks: Parameters<typeof interceptChanges>): () => void {
  const stop = interceptChanges(...hooks);
  onTestFinished(stop);
  return stop;
}

export class HoldingScene {
  readonly scratch = scratchFolder();
  readonly root = join(this.scratch, 'photos');
  readonly library = join(this.scratch, 'library');
  readonly holding: Holding;

  constructor(tree: Tree, trash: Trash = noTrash) {
    writeTree(this.root, tree);
    borrowHome(join(this.scratch, 'home'));
    this.holding = new Holding(this.library, trash);
  }

  at(name: string): string {
    return join(this.root, name);
  }

  /** As a scan would record it now. */
  removal(name: string, stays: string): Removal {
    const known = (path: string) => ({ path, hash: hashAt(path) });
    return { ...known(this.at(name)), root: this.root, stays: known(this.at(stays)) };
  }

  /** With the companions that are asked for. */
  discard(name: string, ...asked: string[]): Discard {
    const path = this.at(name);
    return { path, hash: hashAt(path), root: this.root, asked: new Set(asked.map((one) => this.at(one))) };
  }

  /** Holds each file in favour of the one that it is paired with, and returns the batch. */
  async hold(pairs: Record<string, string>): Promise<string> {
    const removals = Object.entries(pairs).map(([name, stays]) => this.removal(name, stays));
    const { batch, files } = await this.holding.hold(removals, NO_GUARD);
    if (batch === null || files.some(({ outcome }) => outcome !== 'held')) throw new Error(JSON.stringify(files));
    return batch;
  }

  outcomes({ files }: { files: { path: string; outcome: string }[] }): Record<string, string> {
    return Object.fromEntries(
      files.map(({ path, outcome }) => [relative(this.root, path).replaceAll('\\', '/'), outcome]),
    );
  }
}

import { LookalikeError } from '../../base/errors.ts';
import type { Note } from '../../base/job.ts';
import { DEFAULT_MODEL, findModel, type ModelSpec, type ObtainedModel, obtainModel } from '../../describe/models.ts';
import type { Space } from '../../retrieval/space.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { PhotoWorkers } from './photo-workers.ts';

/** The library's network and the workers that run it. Descriptors of two networks are never mixed. */
export class ChosenModel {
  private readonly catalogue: Catalogue;
  private readonly note: Note;
  private readonly obtained = new Map<string, Promise<ObtainedModel>>();
  private pool?: { settings: string; workers: PhotoWorkers };

  constructor(catalogue: Catalogue, note: Note) {
    this.catalogue = catalogue;
    this.note = note;
  }

  get name(): string {
    return this.catalogue.settings.get('model')?.name ?? DEFAULT_MODEL;
  }

  get spec(): ModelSpec {
    return findModel(this.name);
  }

  /** Replaced when the model or the accelerator setting has changed, here or in another process. */
  get workers(): PhotoWorkers {
    const { name } = this;
    const accelerator = this.catalogue.settings.get('accelerator');
    const settings = JSON.stringify([name, accelerator]);
    if (this.pool?.settings !== settings) {
      void this.pool?.workers.close();
      const workers = new PhotoWorkers({ model: () => this.obtainRecorded(name), accelerator, onNote: this.note });
      this.pool = { settings, workers };
    }
    return this.pool.workers;
  }

  /**
   * Obtains the network and makes it the library's. Returns whether that outdated descriptors: then every picture is
   * left to be described again, and the verdicts and the user's decisions stay. Needs the scan lock.
   */
  async adopt(space: Space, name: string = this.name): Promise<boolean> {
    const { sha256 } = await this.obtain(name);
    const { db, settings, pictures, skipped } = this.catalogue;
    const recorded = settings.get('model');
    if (recorded?.sha256 === sha256 && recorded.name === name) return false;
    db.transaction(() => {
      settings.set('model', { name, sha256 });
      space.clear();
      pictures.markAllUndescribed();
      skipped.retryAll();
    });
    return recorded !== null;
  }

  async close(): Promise<void> {
    await this.pool?.workers.close();
  }

  private obtain(name: string): Promise<ObtainedModel> {
    const model = this.obtained.get(name) ?? obtainModel(name, { onNote: (text) => this.note(text, true) });
    this.obtained.set(name, model);
    model.catch(() => this.obtained.delete(name));
    return model;
  }

  private async obtainRecorded(name: string): Promise<ObtainedModel> {
    const model = await this.obtain(name);
    const recorded = this.catalogue.settings.get('model');
    if (recorded && recorded.sha256 !== model.sha256) {
      throw new LookalikeError(
        `This library was described with other weights of ${name}; run "lookalike scan --model ${name}" to describe it again.`,
      );
    }
    return model;
  }
}

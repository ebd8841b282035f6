import { LookalikeError } from '../base/errors.ts';
import { Describers } from '../describe/describers.ts';
import { DEFAULT_MODEL, findModel, type ModelSpec, type ObtainedModel, obtainModel } from '../describe/models.ts';
import type { Catalogue } from '../store/catalogue.ts';
import type { Note } from './context.ts';
import { dropCodes } from './search/coding.ts';

/** The library's network and the describers that run it. Descriptors of two networks are never mixed. */
export class LibraryModel {
  private readonly catalogue: Catalogue;
  private readonly note: Note;
  private readonly obtained = new Map<string, Promise<ObtainedModel>>();
  private pool?: { settings: string; describers: Describers };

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
  get describers(): Describers {
    const { name } = this;
    const accelerator = this.catalogue.settings.get('accelerator');
    const settings = JSON.stringify([name, accelerator]);
    if (this.pool?.settings !== settings) {
      void this.pool?.describers.close();
      const describers = new Describers({ model: () => this.obtainRecorded(name), accelerator, onNote: this.note });
      this.pool = { settings, describers };
    }
    return this.pool.describers;
  }

  /**
   * Obtains the network and makes it the library's. Returns whether that outdated descriptors: then every picture is
   * left to be described again, and the verdicts and the user's decisions stay. Needs the scan lock.
   */
  async adopt(name: string = this.name): Promise<boolean> {
    const { sha256 } = await this.obtain(name);
    const { db, settings, descriptors, pictures, skipped } = this.catalogue;
    const recorded = settings.get('model');
    if (recorded?.sha256 === sha256 && recorded.name === name) return false;
    db.transaction(() => {
      settings.set('model', { name, sha256 });
      dropCodes(this.catalogue);
      descriptors.clear();
      pictures.markAllUndescribed();
      skipped.retryAll();
    });
    return recorded !== null;
  }

  async close(): Promise<void> {
    await this.pool?.describers.close();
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

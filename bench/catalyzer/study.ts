// One dataset under study. Catalyzers and figures are kept on disk under the hash of what decides them, so that parts
// share their training and a run that was stopped goes on.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Recipe } from '../../core/index/catalyzer/recipe.ts';
import { type TrainingSet, trainCatalyzer } from '../../core/index/catalyzer/train.ts';
import { LatticeCoder } from '../../core/index/lattice/coder.ts';
import { type LatticeShape, totalDimensions } from '../../core/index/lattice/shape.ts';
import { type Matrix, rowRange } from '../../core/index/linear/matrix.ts';
import { progressLines } from '../train-shipped/progress.ts';
import type { Dataset, Queries } from './datasets.ts';

export interface Settings {
  cache: string;
  /** Where the plots go. */
  out: string;
  threads: number;
  /** One that has Faiss. */
  python: string;
  /** Variants and sweeps learn from this many vectors, with a network this wide, for this many epochs at most. */
  subset: number;
  hidden: number;
  epochs: number;
}

export interface Training {
  recipe: Recipe;
  rows: number;
}

/** Vectors after a transform, or as they are. */
export interface Space {
  base: Matrix;
  queries: Queries;
}

export class Study {
  readonly data: Dataset;
  readonly settings: Settings;
  private readonly fingerprint: string;
  private latest?: { key: string; base: Matrix };

  constructor(data: Dataset, settings: Settings) {
    this.data = data;
    this.settings = settings;
    const hash = createHash('sha256');
    for (const vectors of [data.learn, data.copies, data.base, data.test.vectors]) hash.update(vectors?.data ?? '');
    this.fingerprint = hash.digest('hex');
    mkdirSync(settings.cache, { recursive: true });
  }

  /** On all the learning vectors. */
  full(recipe: Recipe): Training {
    return { recipe, rows: this.data.learn.rows };
  }

  /** The dataset's recipe on the subset. */
  variant(shape: LatticeShape, changes: Partial<Recipe> = {}): Training {
    const { subset, hidden, epochs } = this.settings;
    const usual = this.data.recipe(shape);
    return {
      recipe: { ...usual, hidden, epochs: Math.min(epochs, usual.epochs), ...changes },
      rows: Math.min(subset, this.data.learn.rows),
    };
  }

  async remember<Value>(key: unknown[], compute: () => Promise<Value>): Promise<Value> {
    const bytes = await this.kept(key, 'json', async () => Buffer.from(JSON.stringify(await compute())));
    return JSON.parse(bytes.toString());
  }

  catalyzer(training: Training): Promise<Buffer> {
    const { recipe, rows } = training;
    const { learn, copies } = this.data;
    const set: TrainingSet = { vectors: rowRange(learn, 0, rows) };
    if (copies && recipe.start === 'pairs') {
      set.edited = { vectors: rowRange(copies, 0, rows), sources: [...new Array(rows).keys()] };
    }
    const title = `${this.data.name}, ${totalDimensions(recipe.shape)} dimensions from ${recipe.start}, λ ${recipe.lambda}`;
    return this.kept([training], 'onnx', () =>
      trainCatalyzer(set, recipe, {
        threads: this.settings.threads,
        checkpointFolder: this.settings.cache,
        onProgress: progressLines(title),
      }),
    );
  }

  async transform(training: Training, vectors: Matrix): Promise<Matrix> {
    const coder = await LatticeCoder.open(await this.catalyzer(training), this.settings.threads);
    return coder.transform(vectors).finally(() => coder.close());
  }

  /** The base and the queries through the catalyzer of `training`; with null, as they are. */
  async space(training: Training | null, queries: Queries = this.data.test): Promise<Space> {
    if (!training) return { base: this.data.base, queries };
    const key = JSON.stringify(training);
    if (this.latest?.key !== key) this.latest = { key, base: await this.transform(training, this.data.base) };
    return {
      base: this.latest.base,
      queries: { ...queries, vectors: await this.transform(training, queries.vectors) },
    };
  }

  /** Writes a plot and returns the line that says so. */
  plot(name: string, svg: string): string {
    const file = join(this.settings.out, `lattice-${this.data.name}-${name}.svg`);
    mkdirSync(this.settings.out, { recursive: true });
    writeFileSync(file, svg);
    return `Plot: ${file}`;
  }

  private async kept(key: unknown[], extension: string, make: () => Promise<Uint8Array>): Promise<Buffer> {
    const name = createHash('sha256')
      .update(this.fingerprint + JSON.stringify(key))
      .digest('hex')
      .slice(0, 24);
    const file = join(this.settings.cache, `${name}.${extension}`);
    if (!existsSync(file)) {
      writeFileSync(`${file}.part`, await make());
      renameSync(`${file}.part`, file);
    }
    return readFileSync(file);
  }
}

// The vectors that the shipped files are trained and judged on: of photos, and of edited copies of some of them.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LookalikeError } from '../../core/base/errors.ts';
import type { Raster, Region } from '../../core/base/picture.ts';
import { Random } from '../../core/base/random.ts';
import { THUMBNAIL } from '../../core/describe/describe-picture.ts';
import { renderPicture } from '../../core/imaging/decode.ts';
import { applyEdit, EDITS } from '../../core/imaging/edits.ts';
import { type Matrix, matrix, stackRows } from '../../core/index/linear/matrix.ts';
import { findInnerPicture } from '../../core/match/inner-picture.ts';
import { cachedDescriptors } from './describe.ts';
import { mixedEdit, repost } from './mixed-edit.ts';
import { listPhotos, type PhotoList, type Split } from './photo-list.ts';

export type Describe = (raster: Raster, region?: Region) => Promise<Float32Array>;

export interface PhotoSource {
  /** Holds a folder for each of `PHOTO_SETS`. */
  photos: string;
  /** The benchmark data, whose `others` are never trained on. */
  data: string;
  split: Split;
  cache: string;
  dimensions: number;
  /** Called only when a vector is not in the cache. */
  network: () => Promise<Describe>;
}

type Part = keyof PhotoList;

/** Copy number `at` is made from photo number `at`, by this edit. */
export const editOf = (at: number): (typeof EDITS)[number] => EDITS[at % EDITS.length];

export const FRAMING_EDITS: ReadonlySet<string> = new Set(['border', 'screenshot']);

export class PhotoSet {
  readonly list: PhotoList;
  private readonly source: PhotoSource;
  private network?: Promise<Describe>;

  constructor(source: PhotoSource) {
    const others = join(source.data, 'others');
    if (!existsSync(others)) throw new LookalikeError(`${others} is missing; name the benchmark data with --data.`);
    this.list = listPhotos(source.photos, new Set(readdirSync(others)), source.split);
    this.source = source;
  }

  originals(part: Part, count: number = this.list[part].length): Promise<Matrix> {
    return this.named(part, this.list[part].slice(0, count));
  }

  /** Any photos, by their paths in the folder of sets. `name` stands for this list in the cache. */
  named(name: string, paths: readonly string[]): Promise<Matrix> {
    return this.cached(name, paths.length, async (at) => this.describe(await this.decode(paths[at])));
  }

  /** As in a scan, a picture inside a border or a screenshot is described by itself. Row 0 is copy `first`. */
  copies(part: Part, count: number = this.list[part].length, first = 0): Promise<Matrix> {
    return this.cached(`${part}-copies${first || ''}`, count, async (row) => {
      const at = first + row;
      const random = new Random(2 * at + Number(part === 'heldOut'));
      const { bytes } = await applyEdit(this.read(this.list[part][at]), editOf(at), random);
      const raster = await renderPicture(bytes, THUMBNAIL.side);
      return this.describe(raster, (FRAMING_EDITS.has(editOf(at)) && findInnerPicture(raster)) || undefined);
    });
  }

  /** For each training photo a row of its own, and then one for each of `edits` edits: mixed ones, and a repost. */
  async families(edits: number, count: number = this.list.training.length): Promise<Matrix> {
    const { cache, dimensions } = this.source;
    const family = async (at: number): Promise<Float32Array> => {
      const seed = new Random(at).below(2 ** 32);
      const random = new Random(seed);
      const original = await this.decode(this.list.training[at]);
      const vectors = [await this.describe(original)];
      while (vectors.length < edits) vectors.push(await this.describe(await mixedEdit(original, random)));
      vectors.push(await this.describe(await repost(original, new Random(seed ^ 1))));
      return stackRows(vectors, dimensions).data;
    };
    const { data } = await cachedDescriptors(join(cache, `families-${edits}`), count, (edits + 1) * dimensions, family);
    return matrix(count * (edits + 1), dimensions, data);
  }

  private cached(name: string, count: number, vectorAt: (at: number) => Promise<Float32Array>): Promise<Matrix> {
    return cachedDescriptors(join(this.source.cache, name), count, this.source.dimensions, vectorAt);
  }

  private read(path: string): Buffer {
    return readFileSync(join(this.source.photos, path));
  }

  private decode(path: string): Promise<Raster> {
    return renderPicture(this.read(path), THUMBNAIL.side);
  }

  private async describe(raster: Raster, region?: Region): Promise<Float32Array> {
    this.network ??= this.source.network();
    return (await this.network)(raster, region);
  }
}

// The folders that are scanned. Each is built once below `work`, and they share their camera photos by hard links.
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { copyFile, link, mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import sharp from 'sharp';
import { LookalikeError } from '../../core/base/errors.ts';
import { Random } from '../../core/base/random.ts';
import { buildEditLibrary, photosIn } from '../quality/edit-library.ts';
import { cameraPhotos } from './camera-library.ts';
import { isInstalled } from './contenders.ts';

const COPY_QUALITY = 80;
const EDIT_SEED = 1;
/** The photo that a crowd is made from, and its saves: two in three keep its size. */
const CROWD = { side: 1200, quality: 96, qualities: [35, 93], smallest: 0.5 };
/** An iPhone's thumbnail item has this size. x265's quickest preset keeps the set's making to seconds a file. */
const HEIC_ARGS = ['-t', '320', '-q', '40', '-p', 'preset=ultrafast'];

const open = (path: string) => sharp(path, { failOn: 'none' });
const linkInto = (folder: string, paths: string[]) =>
  Promise.all(paths.map((path) => link(path, join(folder, basename(path)))));

/** An original, and saves of it that all differ in quality, size or chroma. */
async function writeSaves(folder: string, photo: string, saves: number, random: Random): Promise<void> {
  const name = basename(photo, '.jpg');
  const original = await open(photo)
    .resize(CROWD.side, CROWD.side, { fit: 'inside' })
    .jpeg({ quality: CROWD.quality })
    .toBuffer();
  await writeFile(join(folder, `${name}.jpg`), original);
  for (const made = new Set<string>(); made.size < saves; ) {
    const quality = Math.round(random.between(CROWD.qualities[0], CROWD.qualities[1]));
    const side = Math.round(CROWD.side * random.pick([1, 1, random.between(CROWD.smallest, 0.95)]));
    const chromaSubsampling = random.pick(['4:2:0', '4:4:4']);
    const recipe = `${quality}-${side}-${chromaSubsampling.replaceAll(':', '')}`;
    if (made.has(recipe)) continue;
    made.add(recipe);
    const save = sharp(original).resize(side, side, { fit: 'inside' }).jpeg({ quality, chromaSubsampling });
    await save.toFile(join(folder, `${name}-${recipe}.jpg`));
  }
}

export class Libraries {
  private readonly work: string;
  private readonly data: string;

  constructor(work: string, data: string) {
    this.work = work;
    this.data = data;
  }

  /** `count` files, of which `copies` are others saved again. */
  camera(count: number, copies: number): Promise<string> {
    return this.once(`camera-${count}-${copies}`, async (folder) => {
      const photos = await this.photos(count - copies);
      await linkInto(folder, photos);
      for (const [at, photo] of photos.slice(0, copies).entries())
        await open(photo)
          .keepMetadata()
          .jpeg({ quality: COPY_QUALITY })
          .toFile(join(folder, `copy-${at}.jpg`));
    });
  }

  /** A folder of photos, and a backup of it. The backup's files are true copies, not links. */
  backup(pairs: number): Promise<string> {
    return this.once(`backup-${2 * pairs}`, async (folder) => {
      const photos = await this.photos(pairs);
      for (const name of ['Pictures', 'Backup']) await mkdir(join(folder, name));
      await linkInto(join(folder, 'Pictures'), photos);
      for (const photo of photos) await copyFile(photo, join(folder, 'Backup', basename(photo)));
    });
  }

  edits(share: number): Promise<string> {
    const some = async (name: string) =>
      photosIn(join(this.data, name), Math.ceil((await photosIn(join(this.data, name))).length * share));
    return this.once(`edits-${share}`, async (folder) =>
      buildEditLibrary(folder, await some('originals'), await some('others'), EDIT_SEED),
    );
  }

  /** `photos` photos in `files` files each, the original among them. */
  saves(photos: number, files: number): Promise<string> {
    return this.once(`saves-${photos}x${files}`, async (folder) => {
      const random = new Random(photos);
      for (const photo of await this.photos(photos)) await writeSaves(folder, photo, files - 1, random);
    });
  }

  /** The real ones that there are, then camera photos encoded by libheif's `heif-enc`. */
  heic(count: number): Promise<string> {
    return this.once(`heic-${count}`, async (folder) => {
      const source = join(this.data, 'formats', 'heic');
      const real = (existsSync(source) ? await readdir(source) : []).slice(0, count);
      for (const name of real) await copyFile(join(source, name), join(folder, name));
      if (count > real.length && !(await isInstalled('heif-enc')))
        throw new LookalikeError('HEIC files cannot be made; install heif-enc, which Debian has in libheif-examples.');
      await mkdir(join(this.work, 'heic'), { recursive: true });
      for (const photo of await this.photos(count - real.length)) {
        const [partial, encoded] = [
          join(folder, 'partial.heic'),
          join(this.work, 'heic', `${basename(photo, '.jpg')}.heic`),
        ];
        if (!existsSync(encoded)) {
          await promisify(execFile)('heif-enc', [...HEIC_ARGS, '-o', partial, photo]);
          await rename(partial, encoded);
        }
        await linkInto(folder, [encoded]);
      }
    });
  }

  private async photos(count: number): Promise<string[]> {
    const [cameras, tiles] = [await photosIn(join(this.data, 'cameras')), await photosIn(join(this.data, 'others'))];
    return cameraPhotos(join(this.work, 'camera'), { cameras, tiles }, count);
  }

  private async once(name: string, build: (folder: string) => Promise<unknown>): Promise<string> {
    const [folder, partial] = [join(this.work, name), join(this.work, `${name}.partial`)];
    if (existsSync(folder)) return folder;
    await rm(partial, { recursive: true, force: true });
    await mkdir(partial, { recursive: true });
    await build(partial);
    await rename(partial, folder);
    return folder;
  }
}

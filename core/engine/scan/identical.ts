// Finds identical photos before any is decoded, and knows a moved or touched file by its bytes. A file is read here
// only when it very likely has a twin; the rest are read once, by the worker that describes them.
import { basename } from 'node:path';
import { checkpoint, eachConcurrently, type Job } from '../../base/job.ts';
import { factsOfBytes } from '../../base/media.ts';
import { MAX_FILE_BYTES } from '../../imaging/limits.ts';
import { sniffFormat } from '../../imaging/recognise.ts';
import type { Digest } from '../../library/twins/read.ts';
import { TwinReaders } from '../../library/twins/readers.ts';
import type { Waiting } from '../../store/backlog.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { recordFile } from '../listing/file-state.ts';
import { Batches } from './batches.ts';

const FILES_AT_ONCE = 16;
/** Beyond this many known pictures of its size, reading a new file twice is quicker than looking into each of them. */
const MOST_PROBES_A_FILE = 16;

const inFews = <Item>(items: Item[]): Item[][] =>
  Array.from({ length: Math.ceil(items.length / FILES_AT_ONCE) }, (_, at) =>
    items.slice(at * FILES_AT_ONCE, (at + 1) * FILES_AT_ONCE),
  );

/** Of files of one size, the sets that may be identical, and single files that may be a picture on record. */
async function likelyTwins(
  { pictures, files }: Catalogue,
  readers: TwinReaders,
  waiting: Waiting[],
  job: Job,
): Promise<Waiting[][]> {
  const [paths, { size }] = [waiting.map(({ file }) => file.path), waiting[0].file];
  const most = MOST_PROBES_A_FILE * waiting.length;
  const known = pictures.ofSize(size, most + 1).map((picture) => files.onlinePath(picture));
  const readable = known.filter((path) => path !== undefined);
  if (known.length > most || readable.length < known.length) return [waiting];
  // A backup keeps the names, and a hard disk is spared a seek for each of its files.
  if (new Set([...paths, ...readable].map((path) => basename(path))).size === 1) return [waiting];

  const probes: (string | null)[] = [];
  for (const few of inFews([...paths, ...readable])) {
    await checkpoint(job);
    probes.push(...(await readers.probe(few, size)));
  }
  const ofKnown = new Set(probes.slice(paths.length));
  const alike = Map.groupBy(waiting, (_, at) => probes[at]);
  return [...alike].flatMap(([probe, some]) =>
    some.length > 1 || ofKnown.has(probe) || ofKnown.has(null) ? [some] : [],
  );
}

/** What is no picture by its first bytes is left to the worker, which says why it is skipped. */
function enter(catalogue: Catalogue, { id, file }: Waiting, { hash, head }: Digest): void {
  const { pictures, backlog } = catalogue;
  const described = pictures.describedWithHash(hash);
  const format = sniffFormat(head);
  const picture = described ?? (format && pictures.putUndecoded(hash, { ...factsOfBytes(file.size), format }));
  if (!picture) return;
  recordFile(catalogue, file, picture);
  if (described === undefined) backlog.setHash(id, hash);
  else backlog.remove(id);
}

/** `between` runs between files. */
export async function enterIdentical(catalogue: Catalogue, job: Job, between: () => Promise<void>): Promise<void> {
  const { db, backlog } = catalogue;
  const shared = backlog.sharedSizes().filter(({ size }) => size <= MAX_FILE_BYTES);
  const total = shared.reduce((sum, { files }) => sum + files, 0);
  using readers = new TwinReaders();
  using batches = new Batches(db);
  let done = 0;
  await eachConcurrently(shared, readers.width, job, async ({ size, files }) => {
    let unread = files;
    const likely = await likelyTwins(catalogue, readers, backlog.unhashedOfSize(size), job);
    for (const few of likely.flatMap(inFews)) {
      await checkpoint(job);
      const paths = few.map(({ file }) => file.path);
      const digests = await readers.digest(paths, size);
      batches.add(() => {
        for (const [at, digest] of digests.entries()) if (digest) enter(catalogue, few[at], digest);
      });
      unread -= few.length;
      done += few.length;
      job.onProgress?.('pairing', done, total);
      await between();
    }
    done += unread;
    job.onProgress?.('pairing', done, total);
  });
}

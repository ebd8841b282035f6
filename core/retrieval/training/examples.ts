// What a library is refitted on: a sample of its photos, and edited copies of them.

import { checkpoint, eachConcurrently, type Job } from '../../base/job.ts';
import { Random } from '../../base/random.ts';
import type { CodebookData } from '../../index/codebooks.ts';
import { matrix, rowRange, stackRows } from '../../index/linear/matrix.ts';
import type { Storage } from '../storage.ts';
import { unitVector } from '../vectors.ts';
import type { Trial } from './judge.ts';

/** Makes and describes random edits of pictures, `width` at a time. A picture that cannot be edited gives nothing. */
export interface Editor {
  width: number;
  describeEdit(picture: number, seed: number): Promise<Float32Array | undefined>;
}

const HELD_OUT = { share: 0.2, most: 2000 };
/** A small library gives several copies of each photo, up to this many in all and of each. */
const COPIES = { wanted: 4000, mostOfEach: 4 };

/**
 * Splits `pictures` at random into those to learn from and those to be judged on. The same library gives the same.
 * Only a catalyzer learns from edits, so without `editsToLearn` only the latter are edited.
 */
export async function makeExamples(
  { descriptors }: Storage,
  editor: Editor,
  pictures: number[],
  editsToLearn: boolean,
  job: Job,
): Promise<{ learning: CodebookData; trial: Trial }> {
  const shuffled = new Random(1).shuffle([...pictures]);
  const learned = shuffled.length - Math.min(Math.round(shuffled.length * HELD_OUT.share), HELD_OUT.most);
  const originals = matrix(shuffled.length, descriptors.after(0, 1)[0].vector.length);
  for (const [at, picture] of shuffled.entries()) {
    // The copy of a framed picture is described by what is inside the frame, and so is compared with that.
    const descriptor = descriptors.ofPicture(picture).at(-1);
    if (descriptor) originals.data.set(unitVector(descriptor), at * originals.columns);
    await checkpoint(job);
  }

  const each = Math.min(Math.ceil(COPIES.wanted / shuffled.length), COPIES.mostOfEach);
  const copies = Array.from({ length: each * shuffled.length }, (_, seed) => ({
    seed,
    source: Math.floor(seed / each),
    vector: [] as Float32Array[],
  })).filter(({ source }) => editsToLearn || source >= learned);
  let done = 0;
  await eachConcurrently(copies, editor.width, job, async ({ seed, source, vector }) => {
    const edited = await editor.describeEdit(shuffled[source], seed);
    if (edited) vector.push(edited);
    job.onProgress?.('describing', ++done, copies.length);
  });

  const gather = (heldOut: boolean) => {
    const part = copies.filter(({ source, vector }) => vector.length > 0 && source >= learned === heldOut);
    const vectors = stackRows(
      part.flatMap(({ vector }) => vector),
      originals.columns,
    );
    return { vectors, sources: part.map(({ source }) => source) };
  };
  const { vectors, sources } = gather(true);
  return {
    learning: { descriptors: rowRange(originals, 0, learned), edited: gather(false) },
    trial: { originals, copies: vectors, sources },
  };
}

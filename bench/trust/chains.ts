// A source made from a real photo, and a file made from that source by a seeded chain of steps.
import type { Random } from '../../core/base/random.ts';
import { type Encoder, exportSmaller, resize, save } from './steps.ts';
import { inMemory, type Made, open } from './tools.ts';

export type Look = 'ordinary' | 'dark' | 'flat';

/** Pixels on the long side. Larger photos cost more, and are easier to judge. */
const MOST_SIDE = 640;
const JPEGS: Encoder[] = ['libjpeg', 'libjpeg', 'libjpeg', 'libjpeg 4:4:4', 'mozjpeg', 'mozjpeg', 'ffmpeg'];
const LOSSY: Encoder[] = [...JPEGS, 'webp', 'webp', 'avif', 'heic'];
const ANY: Encoder[] = [...LOSSY, 'png', 'png', 'palette'];
const TONES: Record<Look, [gain: number, offset: number]> = { ordinary: [1, 0], dark: [0.2, 0], flat: [0.15, 130] };

/** The photo is reduced first, which washes out its own compression, as if it came from a sensor. */
export async function makeSource(photo: Omit<Made, 'recipe'>, look: Look, random: Random): Promise<Made> {
  const { width, height } = await (await open(photo)).metadata();
  const side = Math.round(Math.min(MOST_SIDE, Math.max(width, height)) * random.between(0.78, 0.9));
  const pixels = await inMemory({ ...photo, recipe: [] }, look, (image) =>
    image.resize(side, side, { fit: 'inside' }).linear(...TONES[look]),
  );
  const encoders: Encoder[] = random.next() < 0.75 ? ['libjpeg', 'libjpeg', 'libjpeg 4:4:4'] : ['heic', 'png', 'webp'];
  return save(pixels, encoders, 85, 97, random);
}

type Chain = (source: Made, random: Random) => Promise<Made>;

export const PLAIN_COPIES = {
  smaller: async (source, random) =>
    save(await resize(source, random.between(0.3, 0.85), random), [...JPEGS, 'webp', 'png'], 65, 92, random),
  exported: (source, random) => exportSmaller(source, random.between(0.3, 0.85), random),
  coarser: (source, random) => save(source, LOSSY, 45, 80, random),
  // A PNG of a PNG would be the same picture data.
  'straight to PNG': (source, random) => save(source, source.extension === 'png' ? JPEGS : ['png'], 60, 90, random),
} satisfies Record<string, Chain>;

/** One to three saves at any quality, each of which may follow a change of size, up or down. */
export async function laterGeneration(source: Made, random: Random): Promise<Made> {
  let made = source;
  for (let saves = 1 + random.below(3); saves > 0; saves--) {
    const scale = random.pick([
      1,
      1,
      1,
      1,
      random.between(0.6, 0.95),
      random.between(1.05, 1.4),
      random.between(1.1, 2.2),
    ]);
    if (scale !== 1) made = await resize(made, scale, random);
    // The last save is the one that poses as the better file.
    made = await save(made, ANY, saves === 1 ? 80 : 55, 100, random);
  }
  return made;
}

/** Half of the edits are also made smaller. */
export async function exportEdit(edited: Made, random: Random): Promise<Made> {
  const sized = random.next() < 0.5 ? await resize(edited, random.between(0.6, 0.9), random) : edited;
  return save(sized, [...JPEGS, 'libjpeg', 'webp', 'png'], 80, 96, random);
}

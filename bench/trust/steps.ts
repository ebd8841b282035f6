// The steps of which chains are made: saving, resizing, and edits too slight to see at a glance.
import sharp, { type Sharp } from 'sharp';
import type { Random } from '../../core/base/random.ts';
import { byProgram, bySharp, inMemory, isInstalled, type Made, open, type Program } from './tools.ts';

type Save = (from: Made, quality: number) => Promise<Made>;

const FFMPEG = '-loglevel error -threads 1 -i IN';
/** FFmpeg's scale, on which 2 is about libjpeg's 92 and 8 about its 60. */
const qscale = (quality: number): number => Math.max(2, Math.round((100 - quality) / 5));

/** AVIF's scale, on which 50 is usual. HEIC's is about ten lower. */
const avifQuality = (quality: number): number => Math.round(0.75 * quality + 7);

const ENCODERS = {
  libjpeg: (from, quality) => bySharp(from, `libjpeg ${quality}`, 'jpg', (image) => image.jpeg({ quality })),
  'libjpeg 4:4:4': (from, quality) =>
    bySharp(from, `libjpeg 4:4:4 ${quality}`, 'jpg', (image) => image.jpeg({ quality, chromaSubsampling: '4:4:4' })),
  mozjpeg: (from, quality) =>
    bySharp(from, `mozjpeg ${quality}`, 'jpg', (image) => image.jpeg({ quality, mozjpeg: true })),
  ffmpeg: (from, quality) => byProgram(from, 'ffmpeg', `${FFMPEG} -q:v ${qscale(quality)} OUT`, 'jpg'),
  webp: (from, quality) => bySharp(from, `webp ${quality}`, 'webp', (image) => image.webp({ quality, effort: 2 })),
  avif: (from, quality) =>
    bySharp(from, `avif ${avifQuality(quality)}`, 'avif', (image) =>
      image.avif({ quality: avifQuality(quality), effort: 0 }),
    ),
  heic: (from, quality) =>
    byProgram(from, 'heif-enc', `-q ${avifQuality(quality) - 10} -p preset=veryfast -o OUT IN`, 'heic'),
  png: (from) => bySharp(from, 'png', 'png', (image) => image.png({ compressionLevel: 1 })),
  palette: (from, quality) =>
    quality % 2
      ? bySharp(from, 'gif', 'gif', (image) => image.gif({ effort: 1 }))
      : bySharp(from, 'palette png', 'png', (image) => image.png({ palette: true, effort: 1, dither: 0 })),
} satisfies Record<string, Save>;

export type Encoder = keyof typeof ENCODERS;

const NEEDS: Partial<Record<Encoder, Program>> = { ffmpeg: 'ffmpeg', heic: 'heif-enc' };

/** By one of these encoders that is installed, at a quality from `least` to `most` on libjpeg's scale. */
export function save(from: Made, encoders: Encoder[], least: number, most: number, random: Random): Promise<Made> {
  const installed = encoders.filter((name) => !NEEDS[name] || isInstalled(NEEDS[name]));
  return ENCODERS[random.pick(installed)](from, Math.round(random.between(least, most)));
}

async function sizeOf(from: Made, scale = 1): Promise<{ width: number; height: number }> {
  const { width, height } = (await (await open(from)).metadata()).autoOrient;
  return { width: Math.round(width * scale), height: Math.round(height * scale) };
}

export async function resize(from: Made, scale: number, random: Random): Promise<Made> {
  const { width, height } = await sizeOf(from, scale);
  if (random.next() < 0.25 && isInstalled('convert')) {
    const filter = random.pick(['Lanczos', 'Catrom', 'Mitchell', 'Triangle', 'Box']);
    return byProgram(
      from,
      'convert',
      `IN -filter ${filter} -resize ${width}x${height}! -depth 8 -quality 0 OUT`,
      'png',
    );
  }
  const kernel = random.pick(['lanczos3', 'lanczos3', 'lanczos2', 'cubic', 'mitchell', 'linear'] as const);
  return inMemory(from, `${kernel} ×${scale.toFixed(2)}`, (image) =>
    image.resize(width, height, { kernel, fit: 'fill' }),
  );
}

/** A smaller JPEG from one command, as people make them. FFmpeg leaves its stamp in a comment. */
export async function exportSmaller(from: Made, scale: number, random: Random): Promise<Made> {
  const { width, height } = await sizeOf(from, scale);
  const quality = Math.round(random.between(65, 92));
  const commands: [Program, string][] = [
    ['convert', `IN -resize ${width}x${height}! -quality ${quality} OUT`],
    ['convert', `IN -thumbnail ${width}x${height}! -quality ${quality} OUT`],
    ['ffmpeg', `${FFMPEG} -vf scale=${width}:${height} -q:v ${qscale(quality)} OUT`],
    ['ffmpeg', `${FFMPEG} -vf scale=${width}:${height} OUT`],
    ['vips', `thumbnail IN OUT[Q=${quality}] ${width} --height ${height}`],
  ];
  const [program, command] = random.pick(commands);
  if (isInstalled(program)) return byProgram(from, program, command, 'jpg');
  return save(await resize(from, scale, random), ['libjpeg'], quality, quality, random);
}

type Edit = (from: Made, random: Random) => Promise<Made>;

/** Rounds to the nearest level, as editors do. sharp's own tone operations truncate, which would add a shift. */
async function retone(from: Made, step: string, curve: (level: number, channel: number, luma: number) => number) {
  const { data, info } = await (await open(from)).raw().toBuffer({ resolveWithObject: true });
  const levels = new Uint8ClampedArray(data.length);
  for (let at = 0; at < data.length; at += 3) {
    const luma = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2];
    for (let channel = 0; channel < 3; channel++) levels[at + channel] = curve(data[at + channel], channel, luma);
  }
  const image = sharp(levels, { raw: { width: info.width, height: info.height, channels: 3 } });
  return {
    bytes: await image.png({ compressionLevel: 0 }).toBuffer(),
    extension: 'png',
    recipe: [...from.recipe, step],
  };
}

function byAmount(
  name: string,
  least: number,
  most: number,
  curve: (amount: number) => Parameters<typeof retone>[2],
): Edit {
  return (from, random) => {
    const amount = random.pick([-1, 1]) * random.between(least, most);
    return retone(from, `${name} ${(100 * amount).toFixed(1)}%`, curve(amount));
  };
}

function bySigma(name: string, least: number, most: number, filter: (image: Sharp, sigma: number) => Sharp): Edit {
  return (from, random) => {
    const sigma = random.between(least, most);
    return inMemory(from, `${name} ${sigma.toFixed(2)}`, (image) => filter(image, sigma));
  };
}

/** A dab of paint, 6 to 12 pixels across and 20 to 50 levels off the colour beneath it. */
async function spot(from: Made, random: Random): Promise<Made> {
  const { data, info } = await (await open(from)).raw().toBuffer({ resolveWithObject: true });
  const [x, y] = [info.width, info.height].map((side) => Math.round(side * random.between(0.1, 0.9)));
  const [radius, off] = [random.between(3, 6), random.between(20, 50)];
  const beneath = [...data.subarray(3 * (y * info.width + x)).subarray(0, 3)];
  const colour = beneath.map((level) => Math.round(level + (beneath[1] > 128 ? -off : off)));
  const dab = `<svg width="16" height="16"><circle cx="8" cy="8" r="${radius}" fill="rgb(${colour})"/></svg>`;
  return inMemory(from, `spot ${(2 * radius).toFixed(0)} px, ${off.toFixed(0)} levels`, (image) =>
    image.composite([{ input: Buffer.from(dab), left: x - 8, top: y - 8 }]),
  );
}

export const SLIGHT_EDITS = {
  brightness: byAmount('brightness', 0.02, 0.04, (amount) => (level) => level * (1 + amount)),
  warmth: byAmount('warmth', 0.02, 0.04, (amount) => (level, channel) => level * (1 + amount * (1 - channel))),
  contrast: byAmount('contrast', 0.03, 0.06, (amount) => (level) => 128 + (level - 128) * (1 + amount)),
  gamma: byAmount('gamma', 0.03, 0.06, (amount) => (level) => 255 * (level / 255) ** (1 + amount)),
  saturation: byAmount('saturation', 0.05, 0.12, (amount) => (level, _, luma) => luma + (level - luma) * (1 + amount)),
  sharpen: bySigma('sharpen', 0.6, 1.4, (image, sigma) => image.sharpen({ sigma, m1: 0.7, m2: 1 })),
  blur: bySigma('blur', 0.6, 1.2, (image, sigma) => image.blur({ sigma, precision: 'float', minAmplitude: 0.01 })),
  denoise: (from) => inMemory(from, 'median 3', (image) => image.median(3)),
  spot,
} satisfies Record<string, Edit>;

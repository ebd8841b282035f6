// The ways in which photos get copied and altered, as seeded recipes: for benchmarks, the demo and training.
import sharp, { type Sharp } from 'sharp';
import type { Raster } from '../base/picture.ts';
import type { Random } from '../base/random.ts';

/** These leave the whole picture as it was, so their results are copies; the other edits' are not. */
export const COPY_EDITS = ['recompress', 'resize', 'thumbnail', 'convert'] as const;

export const EDITS = [
  ...COPY_EDITS,
  'mirror',
  'quarter-turn',
  'crop-light',
  'crop-heavy',
  'fragment',
  'crop-square',
  'straighten',
  'stretch',
  'colour',
  'monochrome',
  'caption',
  'border',
  'screenshot',
  'repost',
] as const;

export type EditName = (typeof EDITS)[number];

type Step = (picture: Raster, random: Random) => Promise<Raster>;

const WORDS = 'summer when you finally see the best day ever with friends home again look at this view'.split(' ');

const STEPS: Record<EditName, Step[]> = {
  recompress: [],
  resize: [shrink(0.4, 0.7)],
  thumbnail: [(picture) => pixels(open(picture).resize(160, 160, { fit: 'inside' }))],
  convert: [],
  mirror: [(picture) => pixels(open(picture).flop())],
  'quarter-turn': [(picture, random) => pixels(open(picture).rotate(random.pick([90, 180, 270])))],
  'crop-light': [crop(0.8, 0.95)],
  'crop-heavy': [crop(0.5, 0.7)],
  fragment: [crop(0.3, 0.4)],
  'crop-square': [cropSquare],
  straighten: [straighten],
  stretch: [(picture, random) => resize(picture, 1, random.pick([0.7, 1.4]))],
  colour: [recolour],
  monochrome: [monochrome],
  caption: [caption],
  border: [border],
  screenshot: [screenshot],
  repost: [crop(0.7, 0.95), recolour, caption, shrink(0.5, 0.8)],
};

/** The edit's work on the pixels, without the saving that follows it. */
export async function editPixels(original: Raster, name: EditName, random: Random): Promise<Raster> {
  let picture = original;
  for (const step of STEPS[name]) picture = await step(picture, random);
  return picture;
}

/** An edited copy of any picture that sharp reads, without its metadata. `extension` has no dot. */
export async function applyEdit(
  bytes: Uint8Array,
  name: EditName,
  random: Random,
): Promise<{ bytes: Buffer; extension: string }> {
  const original = await pixels(sharp(bytes).autoOrient().flatten({ background: 'white' }));
  const picture = await editPixels(original, name, random);

  const quality = Math.round(
    name === 'recompress' || name === 'repost' ? random.between(25, 55) : random.between(75, 92),
  );
  if (name !== 'convert') return { bytes: await open(picture).jpeg({ quality }).toBuffer(), extension: 'jpg' };
  if (random.next() < 0.5) return { bytes: await open(picture).png().toBuffer(), extension: 'png' };
  return { bytes: await open(picture).webp({ quality, effort: 2 }).toBuffer(), extension: 'webp' };
}

function open({ data, width, height }: Raster): Sharp {
  return sharp(data, { raw: { width, height, channels: 3 } });
}

async function pixels(image: Sharp): Promise<Raster> {
  const { data, info } = await image.removeAlpha().toColourspace('srgb').raw().toBuffer({ resolveWithObject: true });
  return { data, width: info.width, height: info.height };
}

function wholePixels(length: number): number {
  return Math.max(1, Math.round(length));
}

function resize(picture: Raster, across: number, down: number): Promise<Raster> {
  const size = { width: wholePixels(picture.width * across), height: wholePixels(picture.height * down) };
  return pixels(open(picture).resize({ ...size, fit: 'fill' }));
}

function shrink(least: number, most: number): Step {
  return (picture, random) => {
    const scale = random.between(least, most);
    return resize(picture, scale, scale);
  };
}

/** A window of these fractions of each side; `x` and `y` place it, from 0 at one edge to 1 at the other. */
function cut(picture: Raster, across: number, down: number, x: number, y: number): Promise<Raster> {
  const [width, height] = [wholePixels(picture.width * across), wholePixels(picture.height * down)];
  const [left, top] = [Math.round((picture.width - width) * x), Math.round((picture.height - height) * y)];
  return pixels(open(picture).extract({ left, top, width, height }));
}

function crop(least: number, most: number): Step {
  return (picture, random) =>
    cut(picture, random.between(least, most), random.between(least, most), random.next(), random.next());
}

/** A picture that is square already is cut to 4:5, so that the result is always a crop. */
function cropSquare(picture: Raster): Promise<Raster> {
  const { width, height } = picture;
  const side = Math.min(width, height);
  return side > 0.97 * Math.max(width, height)
    ? cut(picture, 0.8, 1, 0.5, 0.5)
    : cut(picture, side / width, side / height, 0.5, 0.5);
}

async function straighten(picture: Raster, random: Random): Promise<Raster> {
  const degrees = random.between(2, 8);
  const turned = await pixels(open(picture).rotate(degrees * random.pick([-1, 1])));
  const { width, height } = picture;
  const radians = (degrees * Math.PI) / 180;
  const scale = 0.99 / (Math.cos(radians) + Math.sin(radians) * Math.max(width / height, height / width));
  return cut(turned, (scale * width) / turned.width, (scale * height) / turned.height, 0.5, 0.5);
}

/** Each channel becomes `mix` of the pixel's grey and its own value. */
function mapColours(picture: Raster, mix: (value: number, grey: number, channel: number) => number): Raster {
  const { data } = picture;
  const mapped = new Uint8ClampedArray(data.length);
  for (let at = 0; at < data.length; at += 3) {
    const grey = 0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2];
    for (let channel = 0; channel < 3; channel++) mapped[at + channel] = mix(data[at + channel], grey, channel);
  }
  return { ...picture, data: new Uint8Array(mapped.buffer) };
}

async function recolour(picture: Raster, random: Random): Promise<Raster> {
  const [brightness, contrast, saturation] = [0, 1, 2].map(() => 1 + random.pick([-1, 1]) * random.between(0.15, 0.45));
  const tint = [0, 1, 2].map(() => random.between(0.9, 1.1));
  const mean = picture.data.reduce((sum, value) => sum + value, 0) / picture.data.length;
  return mapColours(picture, (value, grey, channel) => {
    const saturated = grey + (value - grey) * saturation;
    return (mean + (saturated - mean) * contrast) * brightness * tint[channel];
  });
}

/** A picture that is nearly grey already is always toned, so that the result differs from it. */
async function monochrome(picture: Raster, random: Random): Promise<Raster> {
  const grey = mapColours(picture, (_, level) => level);
  const colourfulness = picture.data.reduce((sum, value, at) => sum + Math.abs(value - grey.data[at]), 0);
  if (random.next() < 0.5 && colourfulness > 3 * picture.data.length) return grey;
  const sepia = [1.15, 0.98, 0.76];
  return mapColours(picture, (_, level, channel) => level * sepia[channel] + (channel === 0 ? 10 : 0));
}

function phrase(random: Random, words: number): string {
  return Array.from({ length: words }, () => random.pick(WORDS)).join(' ');
}

function svg(width: number, height: number, body: string): Buffer {
  return Buffer.from(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif">${body}</svg>`,
  );
}

function caption(picture: Raster, random: Random): Promise<Raster> {
  const { width, height } = picture;
  const size = Math.min(width, height) * random.between(0.1, 0.17);
  const baseline = random.between(size, height - size / 3);
  // The rule under the words keeps this an edit on a machine that has no fonts.
  const text = `<g fill="${random.pick(['white', 'yellow', '#f33'])}" stroke="black" stroke-width="${size / 25}">
    <text x="50%" y="${baseline}" text-anchor="middle" font-size="${size}" font-weight="bold"
      >${phrase(random, 3).toUpperCase()}</text>
    <rect x="20%" y="${baseline + size / 8}" width="60%" height="${size / 8}"/></g>`;
  return pixels(open(picture).composite([{ input: svg(width, height, text) }]));
}

/** A picture that is square already gets a margin all round. */
function border(picture: Raster, random: Random): Promise<Raster> {
  const { width, height } = picture;
  const longer = Math.max(width, height);
  const side = Math.min(width, height) > 0.9 * longer ? Math.ceil(longer * 1.2) : longer;
  const [left, top] = [(side - width) >> 1, (side - height) >> 1];
  const margins = { left, top, right: side - width - left, bottom: side - height - top };
  return pixels(open(picture).extend({ ...margins, background: random.pick(['black', 'white']) }));
}

async function screenshot(picture: Raster, random: Random): Promise<Raster> {
  const [width, height] = [540, 1170];
  const [paper, ink] = random.pick([
    ['#fff', '#222'],
    ['#000', '#eee'],
    ['#15202b', '#dde'],
  ]);
  const shown = await pixels(open(picture).resize(width - random.pick([0, 0, 32, 80]), 700, { fit: 'inside' }));
  const top = Math.round(random.between(170, 900 - shown.height));
  const below = top + shown.height;
  const line = (x: number, y: number, words: number) => `<text x="${x}" y="${y}">${phrase(random, words)}</text>`;
  const icons = (y: number, count: number, step: number) =>
    Array.from({ length: count }, (_, at) => `<rect x="${24 + at * step}" y="${y}" width="28" height="28" rx="9"/>`);
  const screen = `<rect width="100%" height="100%" fill="${paper}"/>
    <g fill="${ink}" font-size="20"><text x="24" y="32">${1 + random.below(12)}:${10 + random.below(50)}</text>
      <rect x="480" y="16" width="36" height="16" rx="4"/>${line(24, 90, 2)}${line(80, top - 30, 2)}
      <circle cx="44" cy="${top - 38}" r="22" fill="hsl(${random.below(360)},60%,55%)"/>
      ${[90, 120, 150, 180].map((offset) => line(24, below + offset, 4 + random.below(5))).join('')}</g>
    <g fill="none" stroke="${ink}" stroke-width="3">${[...icons(below + 18, 3, 52), ...icons(1115, 5, 116)].join('')}</g>`;
  const raw = { width: shown.width, height: shown.height, channels: 3 } as const;
  const left = (width - shown.width) >> 1;
  return pixels(sharp(svg(width, height, screen)).composite([{ input: Buffer.from(shown.data), raw, left, top }]));
}

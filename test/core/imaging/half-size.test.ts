import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { readJpegHeader } from '../../../core/imaging/containers/jpeg-segments.ts';
import { HalfSizeJpeg } from '../../../core/imaging/half-size/half-size.ts';
import { join } from '../../support/formats/bytes.ts';
import { randomJpeg } from '../../support/formats/plain-jpeg.ts';
import { drawnRaster, pipelineOf, rasterOf } from '../../support/formats/samples.ts';

const picture = await drawnRaster(6, 203, 150);
const LENGTH = 108;
/** Far from black and white, where the order of clipping and halving does not matter. */
const muted = () => pipelineOf(picture).linear(0.6, 50);
const lumaAt = ({ data }, pixel) => 0.299 * data[3 * pixel] + 0.587 * data[3 * pixel + 1] + 0.114 * data[3 * pixel + 2];

function readAll(jpeg: Buffer, wanted: number[] = []) {
  const header = readJpegHeader(jpeg);
  using reader = HalfSizeJpeg.open(jpeg, header, LENGTH, wanted);
  if (!reader) return null;
  const lines = Array.from({ length: Math.ceil(header.height / 2) + 2 }, (_, at) => reader.line(at).slice());
  return { lines, isSound: reader.isSound, blocks: reader.blocks };
}

/** For Y, Cb and Cr, the mean distance from the 2 × 2 means of libjpeg's pixels. */
async function distancesFromLibjpeg(jpeg: Buffer) {
  const [{ lines }, full] = [readAll(jpeg), await rasterOf(sharp(jpeg).toColourspace('srgb'))];
  const [columns, rows, sums] = [full.width >> 1, full.height >> 1, [0, 0, 0]];
  for (let at = 0; at < columns * rows; at++) {
    const [x, y] = [at % columns, Math.floor(at / columns)];
    const mean = (of) =>
      [0, 1, full.width, full.width + 1].reduce((sum, step) => sum + of(2 * (y * full.width + x) + step) / 4, 0);
    const luma = mean((pixel) => lumaAt(full, pixel));
    const [blue, red] = [2, 0].map((channel) => mean((pixel) => full.data[3 * pixel + channel]));
    for (const [channel, level] of [luma, 0.564 * (blue - luma), 0.713 * (red - luma)].entries())
      sums[channel] += Math.abs(lines[y][channel * LENGTH + x] - level);
  }
  return sums.map((sum) => sum / (columns * rows));
}

test.each([
  ['4:4:4 at quality 100', 0.2, () => muted().jpeg({ quality: 100, chromaSubsampling: '4:4:4' })],
  // libjpeg smooths the colour as it enlarges it.
  ['4:2:0', 0.6, () => muted().jpeg({ quality: 90, optimiseCoding: false })],
  [
    'colours at their limits',
    0.3,
    () => pipelineOf(picture).linear(2, -100).blur(2).jpeg({ quality: 70, chromaSubsampling: '4:4:4' }),
  ],
  ['grey', 0.001, () => muted().toColourspace('b-w').jpeg({ quality: 30 })],
])('a JPEG in %s gives the means of its pixels', async (_, colourSlack, write) => {
  const [luma, ...colours] = await distancesFromLibjpeg(await write().toBuffer());
  expect(luma).toBeLessThan(0.2);
  for (const colour of colours) expect(colour).toBeLessThan(colourSlack);
});

test('the right and the bottom edge repeat', async () => {
  const { lines } = readAll(await muted().jpeg().toBuffer());
  expect(lines.at(-1)).toEqual(lines[74]);
  expect(new Set(lines[30].subarray(101, LENGTH)).size).toBe(1);
});

test('a wanted block has nearly every level of luma that libjpeg gives it', async () => {
  const jpeg = await muted().jpeg({ quality: 85 }).toBuffer();
  const wanted = Array.from({ length: 18 * 25 }, (_, at) => 8 * (Math.floor(at / 25) * 203 + (at % 25)));
  const [{ blocks }, full] = [readAll(jpeg, wanted), await rasterOf(sharp(jpeg))];
  const apart = Array.from({ length: 64 * wanted.length }, (_, at) => {
    const pixel = wanted[at >> 6] + ((at >> 3) & 7) * 203 + (at & 7);
    return Math.abs(Math.round(lumaAt(blocks, at)) - Math.round(lumaAt(full, pixel)));
  });
  expect(Math.max(...apart)).toBeLessThanOrEqual(1);
  expect(apart.filter(Boolean).length / apart.length).toBeLessThan(0.005);
});

test('any codes, sampling and restart interval are read to the end', () => {
  const random = new Random(1);
  for (let round = 0; round < 40; round++) {
    const sampling = random.pick(['11', '21', '12', '22']).split('').map(Number);
    const jpeg = randomJpeg(random, 1 + random.below(90), 1 + random.below(70), sampling, random.pick([0, 1, 3, 500]));
    expect(readAll(jpeg).isSound).toBe(true);
  }
});

test('a file that lacks one byte of its data, or has a restart marker out of turn, is unsound', () => {
  for (let seed = 0; seed < 20; seed++) {
    const jpeg = randomJpeg(new Random(seed), 64, 64, [2, 1], 4);
    expect(readAll(join(jpeg.subarray(0, jpeg.at(-4) === 0xff ? -4 : -3), [0xff, 0xd9])).isSound).toBe(false);
    jpeg[jpeg.lastIndexOf(Buffer.of(0xff, 0xd3)) + 1] = 0xd5;
    expect(readAll(jpeg).isSound).toBe(false);
  }
});

test('so is one with a byte to spare, at its end or before a restart marker', () => {
  for (let seed = 0; seed < 20; seed++) {
    const jpeg = randomJpeg(new Random(seed), 64, 64, [2, 1], 4);
    for (const at of [jpeg.length - 2, jpeg.lastIndexOf(Buffer.of(0xff, 0xd3))])
      expect(readAll(join(jpeg.subarray(0, at), [0], jpeg.subarray(at))).isSound).toBe(false);
  }
});

test('spoilt data never leaves the reader unfit for the next file', async () => {
  const [jpeg, random] = [await muted().jpeg().toBuffer(), new Random(2)];
  const [before, { scanStart }] = [readAll(jpeg), readJpegHeader(jpeg)];
  for (let round = 0; round < 100; round++) {
    const spoilt = Buffer.from(jpeg);
    for (let count = 0; count < 5; count++)
      spoilt[scanStart + random.below(jpeg.length - scanStart - 2)] = random.below(256);
    readAll(spoilt);
  }
  expect(readAll(jpeg)).toEqual(before);
});

test('other kinds of JPEG are left to libjpeg', async () => {
  expect(readAll(await muted().jpeg({ progressive: true }).toBuffer())).toBeNull();
  expect(readAll(randomJpeg(new Random(1), 64, 64, [4, 1], 0))).toBeNull();
});

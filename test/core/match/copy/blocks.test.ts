import { expect, test } from 'vitest';
import { Random } from '../../../../core/base/random.ts';
import { lumaAt, transform } from '../../../../core/match/copy/blocks.ts';
import { resampleBlocks, WAYS } from '../../../../core/match/copy/resampled-blocks.ts';

/** Each source pixel near `middle` with its weight. Edges repeat. */
function plainTaps({ table, reach, widens }, middle, step, size) {
  const stretch = widens ? Math.max(1, step) : 1;
  const first = Math.floor(middle - reach * stretch) + 1;
  const taps = Array.from({ length: Math.ceil(2 * reach * stretch) }, (_, tap) => ({
    at: Math.max(0, Math.min(size - 1, first + tap)),
    weight: table[Math.round((256 * Math.abs(first + tap - middle)) / stretch)] ?? 0,
  }));
  const total = taps.reduce((sum, { weight }) => sum + weight, 0);
  return taps.map(({ at, weight }) => ({ at, weight: weight / total }));
}

test.each([0.31, 0.77, 1.01, 1.9, 3.07])('the kernel agrees with its plain twin at a ratio of %f', (ratio) => {
  const random = new Random(Math.round(100 * ratio));
  const target = { width: 41, height: 27, data: new Uint8Array() };
  const [width, height] = [Math.round(41 * ratio), Math.round(27 * ratio)];
  const source = { width, height, data: Uint8Array.from({ length: 3 * width * height }, () => random.below(256)) };
  const region = { x: 0.0013, y: -0.0021, width: 0.9987, height: 1.0031 };
  const [stepX, stepY] = [(region.width * width) / 41, (region.height * height) / 27];
  const blocks = [0, 8 * 41 + 16, 19 * 41 + 33];

  for (const [way, levels] of resampleBlocks(source, region, target, blocks).entries()) {
    const { filter, right, down } = WAYS[way];
    const errors = levels.map((level, at) => {
      const pixel = blocks[at >> 6] + ((at >> 3) & 7) * 41 + (at & 7);
      const x = region.x * width + ((pixel % 41) + 0.5) * stepX - 0.5 + right;
      const y = region.y * height + (Math.floor(pixel / 41) + 0.5) * stepY - 0.5 + down;
      let sum = 0;
      for (const row of plainTaps(filter, y, stepY, height)) {
        for (const column of plainTaps(filter, x, stepX, width))
          sum += row.weight * column.weight * lumaAt(source.data, row.at * width + column.at);
      }
      return Math.abs(level - sum);
    });
    expect(Math.max(...errors)).toBeLessThan(0.001);
  }
});

test('the cosine transform is that of JPEG', () => {
  const random = new Random(1);
  const levels = Float32Array.from({ length: 3 * 64 }, () => random.below(256));
  const wave = (frequency, position) =>
    (Math.cos(((2 * position + 1) * frequency * Math.PI) / 16) * (frequency === 0 ? Math.SQRT1_2 : 1)) / 2;
  for (const [at, value] of transform(levels).entries()) {
    const block = levels.subarray(at & ~63, (at & ~63) + 64);
    const terms = [...block].map((level, own) => (level - 128) * wave(at & 7, own & 7) * wave((at >> 3) & 7, own >> 3));
    expect(value).toBeCloseTo(
      terms.reduce((sum, term) => sum + term),
      3,
    );
  }
});

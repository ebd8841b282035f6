import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { confirmed, grainy, mayGo, retoned } from '../../../support/copies.ts';
import { svg } from '../../../support/scenes.ts';

const dab = svg(10, 10, '<circle cx="5" cy="5" r="4" fill="#808080" opacity="0.3"/>');

describe.each([
  ['at its own size', 400],
  ['and then reduced', 280],
])('a slight edit %s', async (_, width) => {
  const exported = async (edited) =>
    sharp(await edited)
      .resize(width)
      .jpeg({ quality: 90 })
      .toBuffer();
  const sourceOf = async (look) =>
    sharp(await grainy(1, look))
      .jpeg({ quality: 92 })
      .toBuffer();

  it.each<[string, string, (level: number, channel: number, luma: number) => number]>([
    ['2% brighter', 'ordinary', (level) => level * 1.02],
    ['2% brighter', 'flat', (level) => level * 1.02],
    ['3% brighter', 'dark', (level) => level * 1.03],
    ['2% warmer', 'ordinary', (level, channel) => level * (1.02 - 0.02 * channel)],
    ['2% warmer', 'dark', (level, channel) => level * (1.02 - 0.02 * channel)],
    ['3% more contrast', 'ordinary', (level) => 128 + (level - 128) * 1.03],
    ['a gamma of 1.03', 'ordinary', (level) => 255 * (level / 255) ** 1.03],
    ['5% more saturated', 'ordinary', (level, _, luma) => luma + (level - luma) * 1.05],
  ])('is recoloured when %s, in a picture that is %s', async (_, look, curve) => {
    const source = await sourceOf(look);
    expect((await confirmed(source, exported(retoned(source, curve)))).outcome).toBe('recoloured');
  });

  it.each([
    ['sharpened', (image) => image.sharpen({ sigma: 1, m1: 0.7, m2: 1 })],
    ['blurred', (image) => image.blur(1)],
    ['denoised', (image) => image.median(3)],
  ])('leaves both files in place when %s', async (_, filter) => {
    const source = await sourceOf('ordinary');
    expect(mayGo(await confirmed(source, exported(filter(sharp(source)).png().toBuffer())))).toEqual([false, false]);
  });

  it('is retouched when one faint spot was painted', async () => {
    const source = await sourceOf('dark');
    const painted = sharp(source).composite([{ input: dab, left: 203, top: 61 }]);
    expect((await confirmed(source, exported(painted.png().toBuffer()))).outcome).toBe('retouched');
  });
});

// Which of two copies may go.
import sharp from 'sharp';
import { describe, expect, it } from 'vitest';
import { confirmed, grainy, mayGo } from '../../../support/copies.ts';

const jpeg = (from, quality: number, options = {}) =>
  sharp(from)
    .jpeg({ quality, ...options })
    .toBuffer();
const png = (from) => sharp(from).png({ compressionLevel: 1 }).toBuffer();
const webp = (from, quality: number) => sharp(from).webp({ quality, effort: 1 }).toBuffer();
const sized = (from, width: number, kernel = 'lanczos3') =>
  sharp(from).resize(width, null, { kernel }).png().toBuffer();

describe.each(['ordinary', 'dark', 'flat'])('of a picture that is %s', async (look) => {
  const pixels = await grainy(1, look);
  const source = await jpeg(pixels, 88);

  it.each<[string, () => Promise<Buffer>]>([
    ['a coarser JPEG', () => jpeg(source, 65)],
    ['a coarser JPEG by trellis search', () => jpeg(source, 70, { mozjpeg: true })],
    ['a finer JPEG', () => jpeg(source, 97)],
    ['a PNG', () => png(source)],
    ['a coarser WebP', () => webp(source, 65)],
    ['a smaller JPEG', async () => jpeg(await sized(source, 240), 80)],
    ['a JPEG made smaller by a soft filter', async () => jpeg(await sized(source, 280, 'mitchell'), 85)],
    ['a smaller PNG', () => sized(source, 200)],
  ])('%s may go, and its source may not', async (_, make) => {
    expect(mayGo(await confirmed(source, make()))).toEqual([false, true]);
  });

  it.each<[string, () => Promise<Buffer>]>([
    ['saved coarsely and then finely', async () => jpeg(await jpeg(source, 70), 92)],
    ['saved finely twice', async () => jpeg(await jpeg(source, 92), 96)],
    ['saved coarsely and then as PNG', async () => png(await jpeg(source, 60))],
    ['passed through WebP', async () => jpeg(await webp(source, 80), 95)],
    ['enlarged a little', async () => jpeg(await sized(source, 500), 90)],
    ['enlarged by repeating pixels', () => sized(source, 800, 'nearest')],
    ['reduced and enlarged again', async () => jpeg(await sized(await sized(source, 300), 400), 95)],
    ['dithered', () => sharp(source).gif({ effort: 1 }).toBuffer()],
  ])('the source is not the lesser beside itself %s', async (_, make) => {
    expect((await confirmed(source, make())).a.lesser).toBeFalsy();
  });

  it('dither is no texture, also once the palette has been saved as a full PNG', async () => {
    const original = await webp(pixels, 85);
    const dithered = await png(await sharp(original).png({ palette: true, colours: 64 }).toBuffer());
    expect((await confirmed(original, dithered)).a.lesser).toBeFalsy();
  });

  it('a source in a codec with unknown steps is not the lesser beside its export', async () => {
    const original = await webp(pixels, 85);
    for (const exported of [jpeg(original, 100), jpeg(original, 92), png(original), png(await jpeg(original, 85))]) {
      expect((await confirmed(original, exported)).a.lesser).toBeFalsy();
    }
  });
});

describe('of two exports of one lost source', async () => {
  const lost = await grainy(2);

  it('the small one may go', async () => {
    expect(mayGo(await confirmed(jpeg(lost, 95), jpeg(await sized(lost, 200), 80)))).toEqual([false, true]);
  });

  it('the coarse one may go', async () => {
    expect(mayGo(await confirmed(jpeg(lost, 96), jpeg(lost, 60)))).toEqual([false, true]);
  });

  it('a small fine one stays beside a large coarse one', async () => {
    expect(mayGo(await confirmed(jpeg(lost, 30), jpeg(await sized(lost, 340), 96)))).toEqual([false, false]);
  });

  it('both stay where two encoders did about equally well', async () => {
    expect(mayGo(await confirmed(jpeg(lost, 90), jpeg(lost, 90, { mozjpeg: true })))).toEqual([false, false]);
  });
});

it('neither is the lesser where a second save with the same steps leaves no trace of which came first', async () => {
  const source = await jpeg(await grainy(3), 85);
  const { outcome, samePixels, a, b } = await confirmed(source, jpeg(source, 85));
  expect([outcome, samePixels, a.lesser, b.lesser]).toEqual(['copy', undefined, undefined, undefined]);
});

it.each([
  [88, 90, 93],
  [80, 91, 87],
  [75, 84, 80],
  [90, 95, 92],
])('a JPEG of quality %i stays beside itself saved at %i and then at %i', async (first, second, third) => {
  const source = await jpeg(await grainy(3, 'flat'), first);
  expect(mayGo(await confirmed(source, jpeg(await jpeg(source, second), third)))[0]).toBe(false);
});

it('a coarse save that a finer one hides is known to have come later', async () => {
  const source = await jpeg(await grainy(3), 85);
  expect((await confirmed(source, png(await jpeg(source, 60)))).b.lesser).toBe(true);
});

it.each([2, 3, 4, 5, 6, 7, 8])('the blocks of a JPEG with orientation %i are found', async (orientation) => {
  const stored = await sharp(await grainy(1))
    .extract({ left: 0, top: 0, width: 395, height: 293 })
    .withMetadata({ orientation })
    .jpeg({ quality: 92 })
    .toBuffer();
  const coarse = sharp(stored).withMetadata({ orientation }).jpeg({ quality: 70 }).toBuffer();
  expect(mayGo(await confirmed(stored, coarse))).toEqual([false, true]);
});

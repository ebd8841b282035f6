import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { spaceFromCodePoints } from '../../../core/imaging/colour/code-points.ts';
import { readMatrixProfile } from '../../../core/imaging/colour/icc.ts';
import { convertToSrgb, isSrgb } from '../../../core/imaging/colour/space.ts';
import { renderPicture } from '../../../core/imaging/decode.ts';
import { be16, be32, box, join, withSegment } from '../../support/formats/bytes.ts';
import { auxiliary, codePoints, writeHeic } from '../../support/formats/heic.ts';
import { difference, pipelineOf, rasterOf } from '../../support/formats/samples.ts';

const random = new Random(1);
const noise = { width: 64, height: 64, data: Uint8Array.from({ length: 64 * 64 * 3 }, () => random.below(256)) };
const profileNamed = async (name: string) =>
  (await sharp(await pipelineOf(noise).withIccProfile(name).jpeg().toBuffer()).metadata()).icc as Buffer;
const p3 = await profileNamed('p3');

/** Display P3 with another curve for all three channels. */
function withCurve(curve: Buffer): Buffer {
  const profile = join(p3, curve);
  profile.writeUInt32BE(profile.length);
  for (const tag of ['rTRC', 'gTRC', 'bTRC']) profile.set(be32(p3.length, curve.length), profile.indexOf(tag) + 4);
  return profile;
}
const parametric = (kind: number, ...values: number[]) =>
  join('para', be32(0, kind << 16, ...values.map((value) => value * 65_536)));

test.each([
  ['Display P3', p3],
  ['a gamma', withCurve(join('curv', be32(0, 1), be16(563, 0)))],
  [
    'a table',
    withCurve(join('curv', be32(0, 256), be16(...Array.from({ length: 256 }, (_, at) => 65_535 * (at / 255) ** 1.8)))),
  ],
  ['a parametric gamma', withCurve(parametric(0, 1.8))],
  ['a curve with a straight foot', withCurve(parametric(4, 2.2, 0.9, 0.1, 0.22, 0.08, 0, 0))],
])('a profile with %s converts as Little CMS converts it', async (_, profile) => {
  const bytes = withSegment(
    await pipelineOf(noise).jpeg({ quality: 95, chromaSubsampling: '4:4:4' }).toBuffer(),
    0xe2,
    'ICC_PROFILE\0',
    [1, 1],
    profile,
  );
  const [converted, unconverted] = [await rasterOf(sharp(bytes)), await rasterOf(sharp(bytes, { ignoreIcc: true }))];
  expect(readMatrixProfile(profile)).not.toBeNull();
  expect(difference(converted, unconverted)).toBeGreaterThan(4);
  expect(difference(await renderPicture(bytes, 64), converted)).toBeLessThan(0.5);
});

test('sRGB is left alone, and a CMYK profile to libvips', async () => {
  expect(isSrgb(readMatrixProfile(await profileNamed('srgb')))).toBe(true);
  expect(readMatrixProfile(await profileNamed('cmyk'))).toBeNull();
});

test('HEIC in Display P3 is converted, whether a profile or a number says so', async () => {
  const flat = (...rgb: number[]) => ({ width: 32, height: 32, data: Buffer.alloc(32 * 32 * 3, Buffer.from(rgb)) });
  const inP3 = await rasterOf(pipelineOf(flat(230, 40, 60)).withIccProfile('p3'));
  expect(difference(inP3, flat(230, 40, 60))).toBeGreaterThan(10);
  for (const properties of [[codePoints(12, 13)], [box('colr', 'prof', p3), codePoints(2, 2)]]) {
    expect(difference(await renderPicture(writeHeic(inP3, { properties }), 32), flat(230, 40, 60))).toBeLessThan(2.5);
  }
});

test('HEIC has the colours of its primary item, whichever are listed first', async () => {
  const red = { width: 32, height: 32, data: Buffer.alloc(32 * 32 * 3, Buffer.of(200, 60, 60)) };
  for (const [properties, others] of [
    [[codePoints(1, 13)], codePoints(12, 13)],
    [[codePoints(12, 13)], codePoints(1, 13)],
    [[], box('colr', 'prof', p3)],
  ]) {
    const items = [auxiliary(red, 'urn:com:apple:photo:2020:aux:hdrgainmap', others)];
    const [alone, served] = [writeHeic(red, { properties }), writeHeic(red, { properties, items })];
    expect(difference(await renderPicture(served, 32), await renderPicture(alone, 32))).toBe(0);
  }
});

test.each([
  ['PQ', 16, 0.38, 0.58],
  ['HLG', 18, 0.38, 0.75],
])('%s shows its reference grey as middle grey, and keeps detail above white', (_, transfer, grey, white) => {
  const pixels = Uint8Array.from([grey, white, 1].flatMap((level) => Array(3).fill(Math.round(level * 255))));
  convertToSrgb(pixels, spaceFromCodePoints(9, transfer));
  // ITU-R BT.2408 puts an 18% card at 26 cd/m², which is 13% of white and 100 in sRGB.
  expect(Math.abs(pixels[0] - 100)).toBeLessThan(4);
  expect(pixels[3]).toBeGreaterThan(220);
  expect(pixels[6]).toBeGreaterThan(pixels[3] + 10);
});

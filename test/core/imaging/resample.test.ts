import { expect, test } from 'vitest';
import type { Raster, Region } from '../../../core/base/picture.ts';
import { Random } from '../../../core/base/random.ts';
import { lanczosFilter, resample } from '../../../core/imaging/resample.ts';
import { difference, drawnRaster, pipelineOf, rasterOf } from '../../support/formats/samples.ts';

/** The kernel's plain twin. */
function plainResample(raster: Raster, width: number, height: number, region: Region): Uint8ClampedArray {
  const across = lanczosFilter(raster.width, region.x, region.width, width);
  const down = lanczosFilter(raster.height, region.y, region.height, height);
  return new Uint8ClampedArray(width * height * 3).map((_, at) => {
    const [x, y] = [Math.floor(at / 3) % width, Math.floor(at / 3 / width)];
    let sum = 0;
    for (let row = 0; row < down.taps; row++) {
      for (let column = 0; column < across.taps; column++) {
        const weight = down.weights[y * down.taps + row] * across.weights[x * across.taps + column];
        sum += weight * raster.data[((down.firsts[y] + row) * raster.width + across.firsts[x] + column) * 3 + (at % 3)];
      }
    }
    return sum;
  });
}

test('the kernel agrees with its twin on any sizes and regions', () => {
  const random = new Random(1);
  const side = (): number => 1 + random.below(random.pick([3, 40]));
  for (let round = 0; round < 150; round++) {
    const [width, height, x, y] = [side(), side(), random.pick([0, random.next()]), random.pick([0, random.next()])];
    const raster = { width, height, data: Uint8Array.from({ length: width * height * 3 }, () => random.below(256)) };
    const region = { x, y, width: (1 - x) * random.pick([1, 0.5, 0.001]), height: (1 - y) * random.pick([1, 0.5]) };
    const result = resample(raster, side(), side(), region);
    const twin = plainResample(raster, result.width, result.height, region);
    expect(result.data.every((value, at) => Math.abs(value - twin[at]) <= 1)).toBe(true);
  }
});

test('and on a picture so large that it passes through in bands', () => {
  const [width, height] = [500, 4500];
  const raster = { width, height, data: new Uint8Array(width * height * 3).map((_, at) => (at / 4999) % 251) };
  const region = { x: 0, y: 0.01, width: 0.01, height: 0.985 };
  const twin = plainResample(raster, 3, 2000, region);
  expect(resample(raster, 3, 2000, region).data.every((value, at) => Math.abs(value - twin[at]) <= 1)).toBe(true);
});

test('a picture and a region of it shrink as libvips shrinks them', async () => {
  const picture = await drawnRaster(2, 400, 300);
  const fill = { fit: 'fill' } as const;
  expect(
    difference(resample(picture, 224, 224), await rasterOf(pipelineOf(picture).resize(224, 224, fill))),
  ).toBeLessThan(0.5);
  const part = await rasterOf(
    pipelineOf(picture).extract({ left: 100, top: 150, width: 200, height: 120 }).resize(110, 70, fill),
  );
  expect(difference(resample(picture, 110, 70, { x: 0.25, y: 0.5, width: 0.5, height: 0.4 }), part)).toBeLessThan(0.5);
});

test('a region that reaches past either edge gives the edge', () => {
  const raster = { width: 2, height: 1, data: Uint8Array.of(0, 0, 0, 9, 9, 9) };
  expect([...resample(raster, 2, 1, { x: 1, y: 0.5, width: 0.5, height: 1 }).data]).toEqual([9, 9, 9, 9, 9, 9]);
  const shifted = resample({ ...raster, data: Uint8Array.of(7, 7, 7, 9, 9, 9) }, 3, 1, {
    x: -0.5,
    y: -0.3,
    width: 1.5,
    height: 1,
  });
  expect([...shifted.data]).toEqual([7, 7, 7, 7, 7, 7, 9, 9, 9]);
});

import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Random } from '../../../core/base/random.ts';
import { findModel } from '../../../core/describe/models.ts';
import { Network } from '../../../core/describe/network.ts';
import { weightsIn } from '../../../core/describe/weights/obtain.ts';
import { arrayAt, type NumericArray, PickleError, readPickle } from '../../../core/describe/weights/pickle.ts';
import { writeSafetensors } from '../../../core/describe/weights/safetensors.ts';
import { readConvolutions, vgg16Graph } from '../../../core/describe/weights/vgg16.ts';
import { openSession } from '../../../core/onnx/runtime.ts';
import { join } from '../../support/formats/bytes.ts';
import { writePickle } from '../../support/formats/pickle.ts';
import { mutationsOf } from '../../support/mutations.ts';
import { sha256 } from '../../support/scratch.ts';

const array = { shape: [2, 3], data: Float32Array.of(1, 2, 3, 4, 5, -0.5) };
const pickle = writePickle({ layer: { kernel: array, bias: array } });

test('a pickle gives its arrays', () => {
  expect(arrayAt(readPickle(pickle), ['layer', 'bias'])).toEqual(array);
  expect(() => arrayAt(readPickle(pickle), ['layer', 'scale'])).toThrow('it has no layer/scale');
});

test('a pickle that names anything but NumPy arrays is refused', () => {
  expect(() => readPickle(join('\x80\x03cbuiltins\nprint\n)R.'))).toThrow('it names "builtins print"');
});

test('any bytes give arrays or a refusal', () => {
  const property = fc.property(mutationsOf([pickle]), (bytes) => {
    try {
      const { shape, data } = arrayAt(readPickle(bytes), ['layer', 'kernel']);
      return data.length === shape.reduce((product, size) => product * size, 1);
    } catch (error) {
      return error instanceof PickleError;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

/** Rows of columns of channels. */
type FeatureMap = number[][][];

function convolve(
  map: FeatureMap,
  { shape: [, , inputs, outputs], data }: NumericArray,
  bias: NumericArray,
): FeatureMap {
  const at = (y: number, x: number, output: number): number => {
    let sum = bias.data[output];
    for (let tap = 0; tap < 9; tap++) {
      const values = map[y + Math.floor(tap / 3) - 1]?.[x + (tap % 3) - 1] ?? [];
      for (const [input, value] of values.entries()) sum += value * data[(tap * inputs + input) * outputs + output];
    }
    return Math.max(0, sum);
  };
  return map.map((row, y) => row.map((_, x) => Array.from({ length: outputs }, (_, output) => at(y, x, output))));
}

function maxPool(map: FeatureMap): FeatureMap {
  const corners = (y: number, x: number): number[][] => [map[y][x], map[y][x + 1], map[y + 1][x], map[y + 1][x + 1]];
  const even = <Item>(items: Item[]): Item[] => items.filter((_, at) => at % 2 === 0);
  return even(map).map((row, y) =>
    even(row).map((channels, x) =>
      channels.map((_, channel) => Math.max(...corners(2 * y, 2 * x).map((values) => values[channel]))),
    ),
  );
}

test('the graph computes what the layers do by hand, on a narrow network of the same shape', async () => {
  const random = new Random(1);
  const drawn = (...shape: number[]) => ({
    shape,
    data: new Float32Array(shape.reduce((a, b) => a * b)).map(() => 0.2 * random.normal() + 0.02),
  });
  const layers = Array.from({ length: 13 }, (_, at) => ({ kernel: drawn(3, 3, at ? 6 : 3, 6), bias: drawn(6) }));
  const checkpoint = writePickle({ VGG16_0: Object.fromEntries(layers.map((layer, at) => [`Conv_${at}`, layer])) });
  const input = { ...findModel('vgg16').input, width: 48, height: 32 };
  const pixels = new Uint8Array(48 * 32 * 3).map(() => random.below(256));

  let map = Array.from({ length: 32 }, (_, y) =>
    Array.from({ length: 48 }, (_, x) =>
      [0, 1, 2].map((c) => (pixels[(y * 48 + x) * 3 + c] / 255 - input.mean[c]) / input.deviation[c]),
    ),
  );
  let next = 0;
  for (const [stage, depth] of [2, 2, 3, 3, 3].entries()) {
    if (stage > 0) map = maxPool(map);
    for (const { kernel, bias } of layers.slice(next, next + depth)) map = convolve(map, kernel, bias);
    next += depth;
  }
  const pooled = map[0][0].map((_, channel) =>
    Math.cbrt(map.flat().reduce((sum, values) => sum + values[channel] ** 3, 0)),
  );
  expect(pooled.filter((value) => value > 0).length).toBeGreaterThan(2);

  const descriptor = await new Network(await openSession(vgg16Graph(checkpoint), 1), input, null).describe(pixels);
  expect([...descriptor]).toEqual(pooled.map((value) => expect.closeTo(value / Math.hypot(...pooled), 4)));
});

test("the hub's file is known by its convolutions, which give the same graph as the pickle", async () => {
  const layer = { kernel: { ...array, shape: [1, 1, 2, 3] }, bias: array };
  const checkpoint = writePickle({
    VGG16_0: Object.fromEntries(Array.from({ length: 13 }, (_, at) => [`Conv_${at}`, layer])),
  });
  const tensors = readConvolutions(checkpoint);
  const { weights } = findModel('vgg16');
  const narrow = { ...weights, hub: { ...weights.hub, sha256Prefix: sha256(writeSafetensors(tensors)) } };
  const hubFile = { 'head.fc.weight': array, ...tensors };
  expect(vgg16Graph(await weightsIn(writeSafetensors(hubFile), narrow))).toEqual(vgg16Graph(checkpoint));
  expect(await weightsIn(writeSafetensors({ ...hubFile, 'features.28.weight': array }), narrow)).toBeNull();
});

import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { packagePath } from '../../../core/base/package.ts';
import { parseModelSpec } from '../../../core/describe/model-spec.ts';
import { addModel, findModel, listModels, obtainModel } from '../../../core/describe/models.ts';
import { Network } from '../../../core/describe/network.ts';
import { poolDescriptor } from '../../../core/describe/pooling.ts';
import { encodeGraph, type GraphValue } from '../../../core/onnx/graph.ts';
import { scratchFolder, writeTree } from '../../support/scratch.ts';

let home: string;

beforeEach(() => {
  home = scratchFolder();
  vi.stubEnv('LOOKALIKE_MODELS', join(home, 'models'));
});
afterEach(() => vi.unstubAllEnvs());

const saved = (name: string, content: Uint8Array | string): string => join(writeTree(home, { [name]: content }), name);

/** Its output is its input, flattened; `hidden` is that without the negative numbers. */
function flattener(input: Omit<GraphValue, 'name'>): Buffer {
  return encodeGraph({
    inputs: [{ name: 'pixels', ...input }],
    outputs: [{ name: 'features', shape: [1, 'length'] }],
    nodes: [
      { op: 'Cast', inputs: ['pixels'], outputs: ['floats'], attributes: { to: 1 } },
      { op: 'Flatten', inputs: ['floats'], outputs: ['features'] },
      { op: 'Relu', inputs: ['features'], outputs: ['hidden'] },
    ],
  });
}

/** Of four pixels whose bytes count from 0 to 11. */
async function descriptorBy(name: string): Promise<number[]> {
  const network = await Network.open(await obtainModel(name), false, () => {});
  return [...(await network.describe(new Uint8Array(12).map((_, at) => at)))];
}

const direction = (values: number[]) => values.map((value) => expect.closeTo(value / Math.hypot(...values), 5));
const INTERLEAVED = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];
const PLANAR = [0, 3, 6, 9, 1, 4, 7, 10, 2, 5, 8, 11];

test('every entry of the manifest is a whole spec', () => {
  const { models } = JSON.parse(readFileSync(packagePath('models/manifest.json'), 'utf8'));
  expect(models.map(parseModelSpec)).toEqual(models);
  expect(listModels().map(({ name, obtained }) => `${name} ${obtained}`)).toEqual([
    'dinov2-small false',
    'sscd-small false',
    'sscd false',
    'vgg16 false',
  ]);
});

test('an unknown name is wrong usage, and lists the known ones', () => {
  expect(() => findModel('dino')).toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringContaining('sscd-small, sscd, vgg16') }),
  );
});

test.each<[Omit<GraphValue, 'name'>, number[]]>([
  [{ type: 'uint8', shape: ['batch', 2, 2, 3] }, INTERLEAVED],
  [{ type: 'uint8', shape: [1, 3, 2, 2] }, PLANAR],
  [{ shape: [1, 2, 2, 3] }, INTERLEAVED],
  [{ shape: ['batch', 3, 2, 2] }, PLANAR],
])('an added network that takes %j is fed as it asks', async (input, order) => {
  const file = saved('My Net (v2).ONNX', flattener(input));
  const spec = await addModel(file, { mean: [0, 0, 0], deviation: [1, 1, 1] });
  rmSync(file);
  expect(spec).toMatchObject({ name: 'my-net-v2', dimensions: 12, codebooks: null, input: { width: 2, height: 2 } });
  expect(listModels().at(-1)).toMatchObject({ name: 'my-net-v2', obtained: true });
  expect(await descriptorBy('my-net-v2')).toEqual(direction(order));
});

test('size, mean, deviation and an inner tensor can be chosen, and make it another model', async () => {
  const file = saved('net.onnx', flattener({ shape: [1, 3, 'height', 'width'] }));
  await addModel(file, { size: 2 });
  const plain = await obtainModel('net');
  await addModel(file, { size: 3 });
  expect((await obtainModel('net')).sha256).not.toBe(plain.sha256);

  await addModel(file, { size: 2, mean: [5 / 255, 0, 0], deviation: [1, 1, 0.5], output: 'hidden' });
  expect(await descriptorBy('net')).toEqual(direction([0, 0, 1, 4, 1, 4, 7, 10, 4, 10, 16, 22]));
});

test.each([
  ['is no ONNX', 'not a network', {}, /cannot serve as a model/],
  ['takes no picture', flattener({ shape: [1, 12] }), {}, /does not take one RGB picture/],
  ['lacks the tensor', flattener({ shape: [1, 3, 2, 2] }), { output: 'fc7' }, /no tensor named fc7/],
  ['gives more numbers than can be indexed', flattener({ shape: [1, 3, 37, 37] }), {}, /has 4107 numbers/],
  ['would hide a shipped model', flattener({ shape: [1, 3, 2, 2] }), { name: 'sscd' }, /cannot name a new model/],
  ['would be saved elsewhere', flattener({ shape: [1, 3, 2, 2] }), { name: '../net' }, /cannot name a new model/],
  ['has no sensible size', flattener({ shape: [1, 3, 2, 2] }), { size: 0 }, /size from 1/],
])('a file that %s is refused, and nothing is added', async (_, content, options, message) => {
  await expect(addModel(saved('net.onnx', content), options)).rejects.toThrow(message);
  expect(listModels()).toHaveLength(4);
});

test('a damaged record hides no other model, and altered weights are refused', async () => {
  const { weights } = await addModel(saved('net.onnx', flattener({ shape: [1, 3, 2, 2] })));
  writeTree(join(home, 'models'), {
    'a.model.json': '{',
    'b.model.json': '{"version":1,"model":{}}',
    [weights.file]: 'altered',
  });
  expect(listModels()).toHaveLength(5);
  await expect(obtainModel('net')).rejects.toThrow(/wrong hash; add the model net again/);
});

test('any output becomes a unit vector', () => {
  const values = Float32Array.of(3, 0, 4, 0, 0, 0, 0, 0);
  expect([...poolDescriptor(values, [1, 2, 4], false)]).toEqual(direction([3, 0, 4, 0]));
  expect([...poolDescriptor(values, [1, 4, 2, 1], false)]).toEqual(direction([3, 4, 0, 0]));
  expect([...poolDescriptor(values, [1, 2, 1, 4], true)]).toEqual(direction([3, 0, 4, 0]));
  for (const blank of [0, Number.NaN])
    expect([...poolDescriptor(new Float32Array(4).fill(blank), [1, 4], false)]).toEqual([0.5, 0.5, 0.5, 0.5]);
});

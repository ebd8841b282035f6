// Reads a .safetensors file: the length of a JSON header in eight bytes, that header, and the tensors' bytes.

import type { NumericArray } from './pickle.ts';

export function isSafetensors(file: Uint8Array): boolean {
  return file[8] === '{'.charCodeAt(0) && file.subarray(4, 8).every((byte) => byte === 0);
}

export function writeSafetensors(tensors: Record<string, NumericArray>): Buffer {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, { shape, data }]) => {
    end += data.byteLength;
    return [name, { dtype: 'F32', shape, data_offsets: [end - data.byteLength, end] }];
  });
  const header = Buffer.from(JSON.stringify(Object.fromEntries(entries)));
  const length = new Uint8Array(BigUint64Array.of(BigInt(header.length)).buffer);
  const bodies = Object.values(tensors).map(({ data }) => Buffer.from(data.buffer, data.byteOffset, data.byteLength));
  return Buffer.concat([length, header, ...bodies]);
}

/** Returns a function that gives a copy of the named float32 tensor. */
export function readSafetensors(file: Uint8Array): (name: string) => NumericArray {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  const start = 8 + Number(bytes.readBigUInt64LE(0));
  const header: Record<string, { dtype: string; shape: number[]; data_offsets: [number, number] } | undefined> =
    JSON.parse(bytes.toString('utf8', 8, start));
  return (name) => {
    const entry = header[name];
    if (entry?.dtype !== 'F32') throw new Error(`the weights have no float32 tensor ${name}`);
    const [from, to] = entry.data_offsets;
    const count = entry.shape.reduce((product, size) => product * size, 1);
    if (to - from !== 4 * count || start + to > bytes.length) throw new Error(`the tensor ${name} is cut short`);
    const data = new Float32Array(count);
    bytes.copy(new Uint8Array(data.buffer), 0, start + from, start + to);
    return { shape: entry.shape, data };
  };
}

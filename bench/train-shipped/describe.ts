// Describes long lists of pictures in chunks that are kept on disk, so that a stopped run loses one chunk at most.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type Matrix, matrix } from '../../core/index/linear/matrix.ts';

const CHUNK = 500;

/** Rows 0 to `count` of `descriptorAt`, cached in files whose names start with `prefix`. */
export async function cachedDescriptors(
  prefix: string,
  count: number,
  dimensions: number,
  descriptorAt: (at: number) => Promise<Float32Array>,
): Promise<Matrix> {
  mkdirSync(dirname(prefix), { recursive: true });
  const all = matrix(count, dimensions);
  for (let start = 0; start < count; start += CHUNK) {
    const end = Math.min(start + CHUNK, count);
    const file = `${prefix}.${start}-${end}.f32`;
    const bytes = Buffer.from(all.data.buffer, start * dimensions * 4, (end - start) * dimensions * 4);
    if (existsSync(file)) {
      bytes.set(readFileSync(file));
      continue;
    }
    for (let at = start; at < end; at++) all.data.set(await descriptorAt(at), at * dimensions);
    writeFileSync(`${file}.part`, bytes);
    renameSync(`${file}.part`, file);
    console.error(`${prefix}: ${end} of ${count}`);
  }
  return all;
}

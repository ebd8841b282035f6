// Takes one file out of a Python package. Callers have checked the archive's hash.

import { gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { parseTar } from 'nanotar';
import type { PackageSource } from '../model-spec.ts';

function tarMember(tar: Uint8Array, member: string): Uint8Array | undefined {
  // Copied, because nanotar reads a view's whole buffer, and Node's small buffers share one.
  const data = parseTar(new Uint8Array(tar)).find(({ name }) => name === member)?.data;
  return data && Buffer.from(data.buffer, data.byteOffset, data.length);
}

export function extractMember(
  bytes: Uint8Array,
  { archive, member }: Pick<PackageSource, 'archive' | 'member'>,
): Uint8Array {
  const found =
    archive === 'wheel'
      ? unzipSync(bytes, { filter: ({ name }) => name === member })[member]
      : tarMember(gunzipSync(bytes), member);
  if (!found) throw new Error(`the package has no ${member}`);
  return found;
}

import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Whether there is an accelerator to try. macOS and Windows bring one; on Linux it is an extra of onnxruntime's. */
export function hasAccelerator(): boolean {
  if (process.platform !== 'linux') return process.platform === 'darwin' || process.platform === 'win32';
  const runtime = dirname(createRequire(import.meta.url).resolve('onnxruntime-node/package.json'));
  return existsSync(join(runtime, 'bin/napi-v6/linux', process.arch, 'libonnxruntime_providers_cuda.so'));
}

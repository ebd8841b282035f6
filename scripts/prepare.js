// Runs before the package is packed, also when it is installed from git.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, root } from './setup.js';

/**
 * onnxruntime-node's install script downloads CUDA, and fails the whole install where it cannot. Our .npmrc does not
 * reach those who install this package, so it carries its own copy, without that script.
 */
function disarmOnnxRuntime() {
  const file = join(root, 'node_modules/onnxruntime-node/package.json');
  const manifest = JSON.parse(readFileSync(file, 'utf8'));
  delete manifest.scripts?.postinstall;
  // Some package managers link one file into many projects.
  rmSync(file);
  writeFileSync(file, `${JSON.stringify(manifest, null, 2)}\n`);
}

process.exitCode = install() || (await build());
if (process.exitCode === 0) disarmOnnxRuntime();

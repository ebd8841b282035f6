import { existsSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

function findRoot(folder: string): string {
  const isRoot = existsSync(join(folder, 'package.json')) || dirname(folder) === folder;
  return isRoot ? folder : findRoot(dirname(folder));
}

const ownFile = fileURLToPath(import.meta.url);
const root = findRoot(dirname(ownFile));

/** A file that ships with the package, such as `models/manifest.json`. */
export function packagePath(...parts: string[]): string {
  return join(root, ...parts);
}

/**
 * A module to start as a process, such as `core/engine/main`: the source in tests, the built file otherwise.
 * Give the name as a literal, by which scripts/build-programs.js finds it.
 */
export function scriptPath(name: string): string {
  return join(dirname(ownFile), '..', '..', name + extname(ownFile));
}

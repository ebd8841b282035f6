// Installs and builds whatever is missing or out of date. Runs on Node 20, and prints to standard error alone,
// since standard output may be a command's JSON. Each step returns an exit status.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runOnBundledNode } from '../bin/bundled-node.js';

export const root = fileURLToPath(new URL('..', import.meta.url));

const SETTINGS = ['package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];
const STEPS = [
  { command: ['scripts/build-kernels.js'], sources: /assembly|build-kernels/, outputs: ['kernels'] },
  {
    command: ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.build.json'],
    sources: /^(core|cli)/,
    outputs: ['core', 'cli'],
  },
  { command: ['scripts/build-programs.js'], sources: /^(core|cli)|build-programs/, outputs: ['programs'] },
  {
    command: ['scripts/build-ui.js'],
    sources: /^(core|renderer|electron)|build-ui/,
    outputs: ['renderer', 'electron'],
  },
];

function packagesOf(lockfile) {
  return existsSync(join(root, lockfile)) ? JSON.parse(readFileSync(join(root, lockfile), 'utf8')).packages : {};
}

export function install() {
  const present = packagesOf('node_modules/.package-lock.json');
  const isPresent = ([path, wanted]) => path === '' || wanted.optional || present[path]?.version === wanted.version;
  if (Object.entries(packagesOf('package-lock.json')).every(isPresent)) return 0;

  console.error('Installing packages, which takes a minute the first time…');
  // No package needs its install script: each brings its binaries.
  const command = 'npm install --no-save --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error';
  if (spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] }).status === 0) return 0;
  console.error('The packages could not be installed; check the connection and run the command again.');
  return 1;
}

function fingerprint(names) {
  const hash = createHash('sha256');
  for (const name of names.toSorted()) {
    if (statSync(join(root, name)).isFile()) hash.update(name).update(readFileSync(join(root, name)));
  }
  return hash.digest('hex');
}

export async function build() {
  const inFolder = (folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name));
  const names = ['core', 'cli', 'renderer', 'electron', 'scripts'].flatMap(inFolder);
  for (const { command, sources, outputs } of STEPS) {
    const stamp = join(root, 'dist', outputs[0], '.built-from');
    const current = fingerprint([...names.filter((name) => sources.test(name)), ...SETTINGS]);
    if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;

    console.error(`Building ${outputs.join(' and ')}…`);
    for (const output of outputs) rmSync(join(root, 'dist', output), { recursive: true, force: true });
    const status = await runOnBundledNode(command, { cwd: root, stdout: 2 });
    if (status !== 0) return status;
    writeFileSync(stamp, current);
  }
  return 0;
}

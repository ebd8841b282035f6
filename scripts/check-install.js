// Installs the package in an empty folder, as a user would, and runs the main job with it.
// It packs this checkout, unless it is given other arguments for `npm install`, such as `--allow-git=all` and a git URL.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { checkMainJob } from './packaging/main-job.js';
import { root } from './setup.js';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'lookalike-install-')));
const inHome = (...parts) => join(home, ...parts);
// Nothing of this checkout's npm settings may help the install.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_|^ONNXRUNTIME/.test(name)));
const run = (file, args, cwd = home) =>
  execFileSync(file, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
const lookalike = (...args) =>
  JSON.parse(run(inHome('node_modules/.bin/lookalike'), [...args, '--library', 'library', '--json']));

function pack() {
  run('npm', ['pack', '--pack-destination', home], root);
  const tarball = inHome(readdirSync(home).find((name) => name.endsWith('.tgz')));
  console.log(`The tarball has ${Math.round(lstatSync(tarball).size / 1e6)} MB.`);
  return tarball;
}

function installedMegabytes() {
  const entries = readdirSync(inHome('node_modules'), { recursive: true });
  return Math.round(entries.reduce((sum, name) => sum + lstatSync(inHome('node_modules', name)).size, 0) / 1e6);
}

try {
  writeFileSync(inHome('package.json'), '{}');
  run('npm', ['install', ...(process.argv.length > 2 ? process.argv.slice(2) : [pack()])]);
  await checkMainJob(home, lookalike);

  assert(!existsSync(inHome('node_modules/.bin/node')), "our Node shadows the user's");
  const runtimes = inHome('node_modules/lookalike/node_modules/onnxruntime-node/bin/napi-v6');
  assert.deepEqual(readdirSync(runtimes), [process.platform]);
  const search = `import { TreePqSearch, matrix } from 'lookalike/index';
    await TreePqSearch.build(matrix(500, 8, Float32Array.from({ length: 4000 }, (_, at) => Math.sin(at * at))));`;
  run(process.execPath, ['--input-type=module', '--eval', search]);
  console.log(`The install has ${installedMegabytes()} MB. It does the main job, and its indexes can be imported.`);
} finally {
  rmSync(home, { recursive: true, force: true });
}

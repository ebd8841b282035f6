// `check-app.js ENGINE` tries an installed app, given its folder resources/engine, as on a machine with no connection.
// It needs a display, and leaves two drawn pictures in the user's trash.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { checkMainJob } from './packaging/main-job.js';

const engine = resolve(process.argv[2]);
// The home folder's drive is sure to have a trash.
const home = realpathSync.native(mkdtempSync(join(homedir(), 'lookalike-check-')));
const env = { ...process.env, LOOKALIKE_HUB: 'off', LOOKALIKE_MODELS: join(home, 'models') };

function lookalike(...args) {
  const node = join(engine, process.platform === 'win32' ? 'node.exe' : 'node');
  const command = [join(engine, 'bin/lookalike.js'), ...args, '--library', 'library', '--json'];
  return JSON.parse(execFileSync(node, command, { cwd: home, env, encoding: 'utf8' }));
}

try {
  assert.match(readFileSync(join(engine, 'weights/LICENSE'), 'utf8'), /Meta.*Apache License/s);
  assert.deepEqual(
    lookalike('doctor').checks.filter(({ ok }) => !ok),
    [],
  );
  await checkMainJob(home, lookalike);
  const { files } = lookalike('empty', lookalike('clean', '--apply').batch);
  assert.deepEqual(
    files.map(({ outcome }) => outcome),
    ['trashed', 'trashed'],
  );
  console.log('The installed app opens a window, and with its own model scans, searches, holds, restores and trashes.');
} finally {
  rmSync(home, { recursive: true, force: true });
}

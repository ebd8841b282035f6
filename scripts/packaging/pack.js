// What scripts/package-app.js runs on Node 24, once the checkout is built.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { root } from '../setup.js';
import { buildDeb } from './deb.js';
import { layEngine, layShell } from './stage.js';

// Fetched when it is needed: as a dependency it would slow the first `npm start` of every checkout.
const BUILDER = 'electron-builder@26.18.1';
/** Of zstd, for a test and for a release. */
const LEVELS = { quick: 1, small: 10 };

const output = join(root, 'release');
const stage = join(output, 'stage');

/** An Electron on disk is used in place of a download, less the app that it may be linked to. */
function electronOptions() {
  const given = process.env.ELECTRON_OVERRIDE_DIST_PATH;
  const { version } = JSON.parse(readFileSync(join(root, 'node_modules/electron/package.json'), 'utf8'));
  const options = [`-c.electronVersion=${version}`];
  if (!given) return options;
  cpSync(given, join(stage, 'electron'), {
    recursive: true,
    filter: (path) => relative(given, path) !== join('resources', 'app'),
  });
  return [...options, '-c.electronDist=../electron'];
}

async function pack(args) {
  rmSync(stage, { recursive: true, force: true });
  layShell(join(stage, 'app'));
  await layEngine(join(stage, 'resources/engine'));
  const passed = args.filter((argument) => argument !== '--quick');
  const command = [
    'npx --yes',
    BUILDER,
    '--publish=never -c.directories.output=../..',
    ...electronOptions(),
    ...passed,
  ];
  const { status } = spawnSync(command.join(' '), { cwd: join(stage, 'app'), shell: true, stdio: 'inherit' });
  if (status !== 0) throw new Error('electron-builder failed');
  if (process.platform === 'linux' && !args.includes('--dir')) {
    const unpacked = join(output, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
    const level = args.includes('--quick') ? LEVELS.quick : LEVELS.small;
    console.log(buildDeb({ unpacked, tree: join(stage, 'deb'), output, level }));
  }
  rmSync(stage, { recursive: true });
}

await pack(process.argv.slice(2)).catch((error) => {
  console.error(`The app was not packaged: ${error.message.replace(/\.$/, '')}.`);
  process.exitCode = 1;
});

// Packages the app for the system that this runs on, into release/. `--quick` compresses the .deb less.
// Other arguments go to electron-builder, such as `--dir` for the unpacked app alone.
import { join } from 'node:path';
import { runOnBundledNode } from '../bin/bundled-node.js';
import { build, install, root } from './setup.js';

const pack = [join(root, 'scripts/packaging/pack.js'), ...process.argv.slice(2)];
process.exitCode = install() || (await build()) || (await runOnBundledNode(pack));

#!/usr/bin/env node
// Plain JavaScript for Node 20. Everything else runs on the Node 24 that this package brings.
import { fileURLToPath } from 'node:url';
import { isRecentNode, runOnBundledNode } from './bundled-node.js';

if (isRecentNode()) {
  await import('./after-install.js');
  (await import('node:module')).enableCompileCache();
  await import('../dist/programs/cli/main.js');
} else {
  process.exitCode = await runOnBundledNode([fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    tethered: true,
  });
}

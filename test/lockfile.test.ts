// npm can undo either of these without a word when it writes the lockfile.
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packagePath } from '../core/base/package.ts';

const { packages } = JSON.parse(readFileSync(packagePath('package-lock.json'), 'utf8'));

it('keeps npm 10 from building better-sqlite3, which would need Python and make', () => {
  expect(packages['node_modules/better-sqlite3'].gypfile).toBe(false);
});

it('ties no package to a registry', () => {
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
});

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../core/base/package.ts';
import { SURFACE, surfaceOf } from './surface.ts';

test.skipIf(process.platform === 'win32')(
  'every command, flag, JSON field, HTTP route and export of release 0.1.0 is still there',
  async () => {
    const released = readFileSync(SURFACE, 'utf8').trimEnd().split('\n');
    const present = new Set(await surfaceOf(packagePath()));
    expect(released.length).toBeGreaterThan(500);
    expect(released.filter((fact) => !present.has(fact))).toEqual([]);
  },
);

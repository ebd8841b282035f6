import { homedir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { defaultLibraryDirectory } from '../../../core/base/location.ts';
import { cacheFolder } from '../../../core/describe/weights/cache.ts';

const NAMES = ['LOOKALIKE_LIBRARY', 'LOOKALIKE_MODELS', 'XDG_DATA_HOME', 'XDG_CACHE_HOME', 'LOCALAPPDATA'];

test.each([
  ['linux', {}, '.local/share/lookalike/library', '.cache/lookalike/models'],
  ['linux', { XDG_DATA_HOME: 'd', XDG_CACHE_HOME: 'c' }, 'd/lookalike/library', 'c/lookalike/models'],
  [
    'darwin',
    { XDG_DATA_HOME: 'd' },
    'Library/Application Support/Lookalike/library',
    'Library/Caches/Lookalike/models',
  ],
  ['win32', {}, 'AppData/Local/Lookalike/library', 'AppData/Local/Lookalike/models'],
  ['win32', { LOCALAPPDATA: 'l' }, 'l/Lookalike/library', 'l/Lookalike/models'],
  ['linux', { LOOKALIKE_LIBRARY: 'mine', LOOKALIKE_MODELS: 'nets' }, 'mine', 'nets'],
])('on %s with %j, the library and the models are where they always were', (platform, variables, ...expected) => {
  const actual = process.platform;
  Object.defineProperty(process, 'platform', { value: platform });
  onTestFinished(() => {
    Object.defineProperty(process, 'platform', { value: actual });
    vi.unstubAllEnvs();
  });
  for (const name of NAMES) vi.stubEnv(name, variables[name] ? join(homedir(), variables[name]) : '');
  expect([defaultLibraryDirectory(), cacheFolder()]).toEqual(expected.map((path) => join(homedir(), path)));
});

import { dirname, join, resolve } from 'node:path';
import envPaths from 'env-paths';

/** Where the system wants our data or our cache. */
export function systemFolder(kind: 'data' | 'cache'): string {
  const name = ['darwin', 'win32'].includes(process.platform) ? 'Lookalike' : 'lookalike';
  const folder = envPaths(name, { suffix: '' })[kind];
  // On Windows it adds `Data` or `Cache`, and existing libraries lie one level above that.
  return process.platform === 'win32' ? dirname(folder) : folder;
}

export function defaultLibraryDirectory(): string {
  return resolve(process.env.LOOKALIKE_LIBRARY || join(systemFolder('data'), 'library'));
}

/** The demo keeps a library of its own, so that drawn pictures never mix with the user's photos. */
export function demoLibraryDirectory(): string {
  return join(systemFolder('data'), 'demo');
}

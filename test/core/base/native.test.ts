import { expect, it } from 'vitest';
import { cannotLoad, nativeModules } from '../../../core/base/native.ts';
import { type System, unmetRequirement } from '../../../core/base/system.ts';

const linux = (glibc?: string): System => ({ platform: 'linux', arch: 'x64', release: '6.1.0', glibc });
const mac = (release: string, arch = 'arm64'): System => ({ platform: 'darwin', arch, release });
const windows: System = { platform: 'win32', arch: 'x64', release: '10.0.22631' };
const failure = (code: string, message: string) => Object.assign(new Error(message), { code });

it.each([linux('2.34'), linux('2.100'), linux('3.0'), mac('23.0.0'), mac('25.1.0'), windows])('accepts %o', (system) =>
  expect(unmetRequirement(system)).toBeNull(),
);

it.each<[System, string]>([
  [linux('2.33'), 'glibc 2.34 or later, and this system has 2.33'],
  [linux('2.4'), 'glibc 2.34'],
  [linux(), 'another C library'],
  [mac('22.6.0'), 'macOS 14'],
  [mac('24.0.0', 'x64'), 'Apple silicon'],
  [{ ...windows, arch: 'ia32' }, '64-bit'],
])('refuses %o, and blames it when a module fails', (system, words) => {
  expect(unmetRequirement(system)).toContain(words);
  expect(cannotLoad('better-sqlite3', new Error('no symbol'), system).message).toBe(unmetRequirement(system));
});

it('names the Visual C++ runtime when Windows cannot open onnxruntime, in whatever language', () => {
  const unopened = failure('ERR_DLOPEN_FAILED', 'Das angegebene Modul wurde nicht gefunden.\r\nC:\\x.node');
  expect(cannotLoad('onnxruntime-node', unopened, windows).message).toMatch(
    /^[^\r\n]*\(Das angegebene Modul wurde nicht gefunden\); install the Microsoft Visual C\+\+ runtime .*x64\.exe\.$/,
  );
  expect(cannotLoad('onnxruntime-node', failure('MODULE_NOT_FOUND', 'gone'), windows).message).not.toContain('C++');
  expect(cannotLoad('onnxruntime-node', unopened, linux('2.36')).message).not.toContain('C++');
});

it('needs no module for extended attributes on Windows', () => {
  expect(nativeModules('darwin').filter((name) => !nativeModules('win32').includes(name))).toEqual(['@napi-rs/xattr']);
});

import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../core/base/package.ts';
import { buildDeb } from '../../scripts/packaging/deb.js';
import { copyVisualCpp } from '../../scripts/packaging/visual-cpp.js';
import { scratchFolder, writeTree } from '../support/scratch.ts';

const debian = (name: string) => packagePath('scripts/packaging/debian', name);

it('the built shell imports no package, since an installed one has none', () => {
  const imported = readFileSync(packagePath('dist/electron/main.js'), 'utf8').match(/(?<=^import .*")[^"]+(?=";$)/gm);
  expect(imported?.filter((name) => !name.startsWith('node:'))).toEqual(['electron']);
});

it('the Windows installer brings, in their newest version, all Visual C++ libraries that onnxruntime names', () => {
  const binaries = packagePath('node_modules/onnxruntime-node/bin/napi-v6/win32/x64');
  const text = readdirSync(binaries).map((name) => readFileSync(join(binaries, name), 'latin1'));
  const needed = [...new Set(text.join().match(/(MSVCP|VCRUNTIME)140\w*\.dll/g))].map((name) => name.toLowerCase());
  const files = ['14.9.1', '14.44.2', 'v143'].flatMap((version) =>
    needed.map((name) => [`VC/Redist/MSVC/${version}/x64/Microsoft.VC143.CRT/${name}`, version]),
  );
  const [studio, target] = [writeTree(scratchFolder(), Object.fromEntries(files)), scratchFolder()];
  copyVisualCpp(studio, 'x64', target);
  expect(readdirSync(target).sort()).toEqual(needed.sort());
  expect(readFileSync(join(target, 'vcruntime140.dll'), 'utf8')).toBe('14.44.2');
  expect(() => copyVisualCpp(studio, 'arm64', target)).toThrow('no Visual C++ runtime');
});

describe.runIf(existsSync('/usr/bin/dpkg-deb'))('the .deb', () => {
  function systemWith(abi: string) {
    const root = writeTree(scratchFolder(), {
      [`etc/apparmor.d/abi/${abi}`]: '',
      'opt/Lookalike/apparmor-profile': readFileSync(debian('apparmor-profile')),
      'bin/aa-enabled': '#!/bin/sh\n',
      'bin/apparmor_parser': '#!/bin/sh\necho "$1"\n',
    });
    for (const name of readdirSync(join(root, 'bin'))) chmodSync(join(root, 'bin', name), 0o755);
    const env = { DPKG_ROOT: root, PATH: `${root}/bin:/usr/bin:/bin` };
    /** What AppArmor was told, and whether the profile is in place. */
    return (script: string, action: string) => [
      execFileSync('sh', [debian(script), action], { env, encoding: 'utf8' }).trim(),
      existsSync(join(root, 'etc/apparmor.d/lookalike')),
    ];
  }

  it('loads its profile into AppArmor 4, keeps it through an upgrade, and takes it away again', () => {
    const run = systemWith('4.0');
    expect(run('postinst', 'configure')).toEqual(['--replace', true]);
    expect(run('postrm', 'upgrade')).toEqual(['', true]);
    expect(run('postrm', 'remove')).toEqual(['--remove', false]);
    expect(run('postrm', 'purge')).toEqual(['', false]);
  });

  it('gives an older AppArmor no profile', () => {
    expect(systemWith('3.0')('postinst', 'configure')).toEqual(['', false]);
  });

  it("has the desktop entry that Electron names, root's sandbox helper, and the glibc that it needs", () => {
    const output = scratchFolder();
    const unpacked = writeTree(join(output, 'app'), { lookalike: '', 'chrome-sandbox': '' });
    const file = buildDeb({ unpacked, tree: join(output, 'tree'), output, level: 1 });
    const ask = (...args: string[]) => execFileSync('dpkg-deb', args, { encoding: 'utf8' });
    const { desktopName } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8'));
    expect(ask('--contents', file)).toContain(`./usr/share/applications/${desktopName}\n`);
    expect(ask('--contents', file)).toMatch(/^-rwsr-xr-x root\/root .*chrome-sandbox$/m);
    expect(ask('--field', file, 'Depends')).toContain('libc6 (>= 2.34)');
  });
});

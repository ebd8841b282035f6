// Puts right what npm cannot be told. It runs after the install and, since npm 12 runs no such script, at every start.
import { existsSync, lstatSync, readdirSync, readFileSync, readlinkSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { BINARIES } from './bundled-node.js';

/** onnxruntime brings the binaries of five systems, of which four are never loaded. */
export function dropForeignRuntimes(root, { platform, arch } = process) {
  const folder = join(root, 'node_modules/onnxruntime-node/bin/napi-v6');
  // On a system that it lacks, all stay: the install may be meant for another Node.
  if (!existsSync(join(folder, platform, arch))) return;
  keepOnly(folder, (name) => name === platform);
  keepOnly(join(folder, platform), (name) => name === arch);
  // The Mac's library is there twice, and the addon names the one without the full version.
  keepOnly(join(folder, platform, arch), (name) => !/^libonnxruntime(\.\d+){3}\.dylib$/.test(name));
}

export function keepOnly(folder, isWanted) {
  for (const name of readdirSync(folder)) if (!isWanted(name)) rmSync(join(folder, name), { recursive: true });
}

/** Our Node's package declares a `node` command, which would replace the user's in their project's scripts. */
function withdrawNodeCommand(modules, carrier) {
  // A link, or on Windows three scripts.
  for (const name of ['node', 'node.cmd', 'node.ps1']) {
    const command = join(modules, '.bin', name);
    const stats = lstatSync(command, { throwIfNoEntry: false });
    const target = stats && (stats.isSymbolicLink() ? readlinkSync(command) : readFileSync(command, 'latin1'));
    if (target?.replaceAll('\\', '/').includes(`../${carrier}/bin/node`)) rmSync(command);
  }
}

function isWantedBy(project, carrier) {
  const file = join(project, 'package.json');
  return existsSync(file) && readFileSync(file, 'utf8').includes(`"${carrier}"`);
}

/** `root` is this package. A checkout is left alone, since what is packed from it must run anywhere. */
export function tidyInstall(root, system = process) {
  const modules = dirname(root);
  if (basename(modules) !== 'node_modules') return;
  try {
    const carrier = BINARIES[`${system.platform}-${system.arch}`]?.split('/')[0];
    if (carrier && !isWantedBy(dirname(modules), carrier)) {
      withdrawNodeCommand(modules, carrier);
      // Node's C headers. A global install keeps its dependencies inside itself.
      for (const folder of [modules, join(root, 'node_modules')])
        rmSync(join(folder, carrier, 'include'), { recursive: true, force: true });
    }
    dropForeignRuntimes(root, system);
  } catch {
    // An install that this user may not change works all the same.
  }
}

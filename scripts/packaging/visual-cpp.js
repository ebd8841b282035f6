// onnxruntime needs the Visual C++ runtime, which a fresh Windows lacks. Windows looks for it beside the addon first,
// so a copy there needs no administrator, unlike Microsoft's installer.
import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, globSync } from 'node:fs';
import { join } from 'node:path';

/** What onnxruntime.dll imports. */
const LIBRARIES = ['msvcp140', 'msvcp140_1', 'msvcp140_atomic_wait', 'vcruntime140', 'vcruntime140_1'];

export function findVisualStudio() {
  const finder = join(process.env['ProgramFiles(x86)'] ?? '', 'Microsoft Visual Studio/Installer/vswhere.exe');
  if (!existsSync(finder)) throw new Error('Visual Studio with its C++ tools is needed, for the Visual C++ runtime');
  const question = ['-latest', '-products', '*', '-utf8', '-property', 'installationPath'];
  return execFileSync(finder, question, { encoding: 'utf8' }).trim();
}

/** From the newest of Visual Studio's redistributable folders, since a runtime must not be older than its user. */
export function copyVisualCpp(visualStudio, arch, target) {
  const newest = globSync(`VC/Redist/MSVC/[0-9]*/${arch}/Microsoft.VC*.CRT`, { cwd: visualStudio })
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .at(-1);
  if (!newest) throw new Error(`${visualStudio} has no Visual C++ runtime for ${arch}; add its C++ tools`);
  for (const name of LIBRARIES) copyFileSync(join(visualStudio, newest, `${name}.dll`), join(target, `${name}.dll`));
}

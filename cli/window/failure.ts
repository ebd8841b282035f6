import { dirname, join } from 'node:path';

/** Chromium's last words where it may use neither a user namespace nor its setuid helper. */
const NO_SANDBOX = /SUID sandbox helper|No usable sandbox|Failed to move to new namespace|FATAL:.*credentials\.cc/;

function forShell(path: string): string {
  return `'${path.replaceAll("'", "'\\''")}'`;
}

/** The cause and the remedy in a clause, from what Electron wrote to standard error before it ended with `ending`. */
export function explainFailure(program: string, ending: string, stderr: string): string {
  if (NO_SANDBOX.test(stderr)) {
    const helper = forShell(join(dirname(program), 'chrome-sandbox'));
    return (
      "the system forbids Electron's sandbox, as AppArmor does from Ubuntu 24.04 on; install Lookalike's .deb, " +
      `or run: sudo chown root ${helper} && sudo chmod 4755 ${helper}`
    );
  }
  const library = /error while loading shared libraries: ([^:]+)/.exec(stderr)?.[1];
  if (library) return `Electron needs ${library}; install the system's package that has it`;
  if (/Missing X server|Failed to connect to Wayland/.test(stderr))
    return 'the display cannot be reached; check DISPLAY or WAYLAND_DISPLAY';
  const lines = stderr.split(/\r?\n/).filter((line) => line.trim() && !/^\s+at /.test(line));
  const last = (lines.findLast((line) => line.includes('FATAL')) ?? lines.at(-1))?.replace(/^\[.*?\]\s*/, '');
  return `Electron ended with ${ending}${last ? `, saying "${last}"` : ''}; LOOKALIKE_DEBUG=1 shows all that it says`;
}

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { downloadElectron, installedShell, type Shell } from './window/binary.ts';
import { explainFailure } from './window/failure.ts';

/** Of standard error, which can grow for as long as the window is open. */
const KEPT_CHARACTERS = 8000;
/** Electron's children may hold its standard error open after it has ended. */
const LAST_WORDS_MILLISECONDS = 500;

export function lacksDisplay(): boolean {
  return process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY;
}

/** Runs Electron until it ends or `signal` ends it. Returns null then, or why it failed. */
export async function runShell(
  { program, args }: Shell,
  library: string,
  extra: string[],
  signal?: AbortSignal,
): Promise<string | null> {
  const { ELECTRON_RUN_AS_NODE: _, ...inherited } = process.env;
  const env = { ...inherited, LOOKALIKE_NODE: process.execPath, LOOKALIKE_LIBRARY: library };
  // The one case in which the sandbox is left out unasked.
  const isRoot = process.platform === 'linux' && process.getuid?.() === 0;
  if (isRoot) process.stderr.write('Chromium has no sandbox for root, so the window runs without one.\n');
  const app = spawn(program, [...args, ...(isRoot ? ['--no-sandbox'] : []), ...extra], {
    env,
    stdio: ['ignore', process.env.LOOKALIKE_DEBUG ? 2 : 'ignore', 'pipe'],
  });
  let said = '';
  app.stderr?.setEncoding('utf8').on('data', (text: string) => {
    said = (said + text).slice(-KEPT_CHARACTERS);
    if (process.env.LOOKALIKE_DEBUG) process.stderr.write(text);
  });
  const closed = once(app, 'close').catch(() => {});
  const stop = (): boolean => app.kill();
  signal?.addEventListener('abort', stop);
  process.on('SIGINT', stop).on('SIGTERM', stop).on('exit', stop);
  const ending = await new Promise<string | null>((resolve) => {
    app.on('error', ({ message }) => resolve(message));
    app.on('exit', (status, by) => resolve(status === 0 || app.killed ? null : (by ?? `status ${status}`)));
  });
  process.off('SIGINT', stop).off('SIGTERM', stop).off('exit', stop);
  if (ending !== null) await Promise.race([closed, setTimeout(LAST_WORDS_MILLISECONDS)]);
  app.stderr?.destroy();
  return ending && explainFailure(program, ending, said);
}

/** Runs the app until it is closed. Returns null then, or what kept a window from opening. */
export async function showWindow(library: string, folders: string[]): Promise<string | null> {
  if (lacksDisplay()) return 'there is no display';
  if (!installedShell() && !process.env.ELECTRON_OVERRIDE_DIST_PATH) {
    process.stderr.write('Downloading Electron, once…\n');
    const cause = await downloadElectron();
    if (cause) return `Electron could not be downloaded: ${cause}; try again with a connection, or set ELECTRON_MIRROR`;
  }
  const shell = installedShell();
  if (!shell) return "Electron's binary is missing; check ELECTRON_OVERRIDE_DIST_PATH, or install Lookalike again";
  return runShell(shell, library, folders);
}

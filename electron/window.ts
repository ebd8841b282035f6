import { join } from 'node:path';
import { app, BrowserWindow, nativeTheme, type Session, screen } from 'electron';
import { startingFolder } from './dialog-places.ts';
import { HOME, isOurs } from './relay.ts';
import { readWindowState, SMALLEST, writeWindowState } from './window-state.ts';

/** A second wall behind the content policy: the page reaches the engine and nothing else. */
export function seal(session: Session): void {
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isOurs(url) && !/^(blob|devtools):/.test(url) }),
  );
  session.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(permission === 'clipboard-sanitized-write'),
  );
  session.setPermissionCheckHandler((_contents, permission) => permission === 'clipboard-sanitized-write');
  // Only a list that the page made itself is saved, and Electron asks the user where.
  session.on('will-download', (event, item) => {
    if (!item.getURL().startsWith(`blob:${HOME}`) || item.getMimeType() !== 'text/csv') event.preventDefault();
    else {
      const folder = startingFolder(undefined, [() => app.getPath('documents'), () => app.getPath('home')]);
      item.setSaveDialogOptions({ defaultPath: join(folder ?? '', item.getFilename()) });
    }
  });
  // On Linux and Windows the spelling checker would fetch its dictionaries.
  session.setSpellCheckerEnabled(false);
  if (process.platform !== 'darwin') session.setSpellCheckerLanguages([]);
}

/** For `lookalike doctor`: a page loads only if a sandboxed renderer can start. */
export async function checkWindow(): Promise<void> {
  await new BrowserWindow({ show: false, webPreferences: { sandbox: true, spellcheck: false } }).loadURL('about:blank');
}

export function openWindow(): BrowserWindow {
  const file = join(app.getPath('userData'), 'window.json');
  const { bounds, maximized } = readWindowState(
    file,
    screen.getAllDisplays().map((display) => display.workArea),
  );
  const window = new BrowserWindow({
    ...bounds,
    minWidth: SMALLEST.width,
    minHeight: SMALLEST.height,
    title: 'Lookalike',
    icon: join(import.meta.dirname, 'icon.png'),
    // The page's own ground, so that nothing flashes before it is drawn.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#171718' : '#ffffff',
    webPreferences: {
      preload: join(import.meta.dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () =>
    writeWindowState(file, { bounds: window.getNormalBounds(), maximized: window.isMaximized() }),
  );

  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-frame-navigate', (event) => event.preventDefault());
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason !== 'clean-exit' && reason !== 'launch-failed')
      setTimeout(() => window.isDestroyed() || webContents.reload(), 500);
  });
  // A load fails only when the engine dies under it, and the next one waits for the new engine.
  const load = (): unknown => window.isDestroyed() || window.loadURL(HOME).catch(() => setTimeout(load, 1000));
  load();
  return window;
}

import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Command } from '../renderer/shell/bridge.ts';
import { SCREEN_TITLES, SCREENS } from '../renderer/state/screen-names.ts';

export function buildMenu(send: (command: Command) => void): Menu {
  const mac = process.platform === 'darwin';
  const separator = { type: 'separator' } as const;
  // The page handles these keys itself, as it must in a browser, so the menu only shows them.
  const item = (label: string, command: Command, accelerator?: string): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    registerAccelerator: false,
    click: () => send(command),
  });

  return Menu.buildFromTemplate([
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('Add Folder…', 'add-folder', 'CmdOrCtrl+O'),
        item('Scan Again', 'rescan'),
        item('Search by Image…', 'pick-image', 'CmdOrCtrl+F'),
        separator,
        { role: mac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('Undo', 'undo', 'CmdOrCtrl+Z'),
        item('Redo', 'redo', 'CmdOrCtrl+Shift+Z'),
        separator,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
      ],
    },
    {
      label: '&View',
      submenu: [
        ...SCREENS.map((name, at) => item(SCREEN_TITLES[name], `show-${name}`, `CmdOrCtrl+${at + 1}`)),
        separator,
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        separator,
        { role: 'togglefullscreen' },
      ],
    },
    ...(mac ? [{ role: 'windowMenu' } as const] : []),
    {
      role: 'help',
      submenu: [
        item('Lookalike Help', 'help', 'F1'),
        item('Keyboard Shortcuts', 'shortcuts'),
        separator,
        item('About Lookalike', 'about'),
      ],
    },
  ]);
}

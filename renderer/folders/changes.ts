import { confirm } from '../controls/Dialog.tsx';
import { call } from '../engine/client.ts';
import { perform } from '../state/history.ts';
import { nameOf } from '../words/paths.ts';
import { chooseFolders } from './FolderPicker.tsx';

/** With no folders, looks again at the known ones. */
export function scan(folders: string[] = []): Promise<void> {
  return perform(async () => call('scan', { folders }));
}

export async function askForFolders(): Promise<void> {
  const folders = await chooseFolders('Add a folder');
  if (folders.length > 0) await scan(folders);
}

export function removeFolder(path: string): Promise<void> {
  return perform(async () => {
    const sure = await confirm({
      title: `Stop scanning “${nameOf(path)}”?`,
      text: 'Its photos leave the library and its groups. The files stay where they are.',
      action: 'Stop scanning',
    });
    if (!sure) return null;
    await call('removeFolder', { path });
    return { did: `Stopped scanning ${nameOf(path)}` };
  });
}

const DID = { protect: ['Stopped protecting', 'Protected'], exclude: ['Stopped excluding', 'Excluded'] };

export function markFolder(mark: 'protect' | 'exclude', path: string, on: boolean): Promise<void> {
  return perform(async () => {
    await call(mark, { path, on });
    return { did: `${DID[mark][Number(on)]} ${nameOf(path)}`, undo: () => call(mark, { path, on: !on }) };
  });
}

import { HardDrive } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../controls/Button.tsx';
import { call } from '../engine/client.ts';
import { chooseFolders } from '../folders/FolderPicker.tsx';
import { perform } from '../state/history.ts';
import { count } from '../words/format.ts';
import { nameOf } from '../words/paths.ts';

async function chooseHome(): Promise<void> {
  const [path] = await chooseFolders('Choose the home of your photos');
  if (!path) return;
  await perform(async () => {
    const before = (await call('status', {})).preferred;
    await call('prefer', { path, on: true });
    const added = (await call('status', {})).preferred.find((folder) => !before.includes(folder));
    if (!added) return { did: `${nameOf(path)} is a home of your photos already` };
    return {
      did: `Made ${nameOf(added)} the home of your photos; its copies on other drives are ticked`,
      undo: () => call('prefer', { path: added, on: false }),
    };
  });
}

/** Only the owner knows which of two drives is the backup. */
export function Backups({ files }: { files: number }): ReactNode {
  if (files === 0) return null;
  return (
    <section className="advice" aria-label="Copies on other drives">
      <HardDrive />
      <p className="grow">
        {count(files, 'copy', 'copies')} on another drive may be your backup. To remove {files === 1 ? 'it' : 'them'},
        name the folder that is your photos’ home.
      </p>
      <Button onClick={chooseHome}>Choose home folder…</Button>
    </section>
  );
}

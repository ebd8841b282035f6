import { type ReactNode, useState } from 'react';
import { type CheckResult, isMissed, type Status } from '../../core/engine/contract.ts';
import { Button } from '../controls/Button.tsx';
import { ask, Dialog } from '../controls/Dialog.tsx';
import { chooseFolders } from '../folders/FolderPicker.tsx';
import { count } from '../words/format.ts';
import { isBelow, nameOf, readable } from '../words/paths.ts';
import { copyMissing } from './checking.ts';

interface CopyDialogProps {
  result: CheckResult;
  places: string[];
  close: (to: string | null) => void;
}

function CopyDialog({ result: { files, folders }, places, close }: CopyDialogProps): ReactNode {
  const [to, setTo] = useState(places[0] ?? '');
  const named = new Intl.ListFormat('en-GB').format(folders.map((folder) => `“${nameOf(folder)}”`));
  return (
    <Dialog
      title={`Copy ${count(files.filter(isMissed).length, 'file')} into your library?`}
      wide
      onCancel={() => close(null)}
      buttons={
        <>
          <Button onClick={() => close(null)}>Cancel</Button>
          <Button look="primary" data-initial disabled={!to} onClick={() => close(to)}>
            Copy
          </Button>
        </>
      }
    >
      <div className="inline">
        <select className="field grow" aria-label="Copy into" value={to} onChange={({ target }) => setTo(target.value)}>
          {[...new Set([...places, to])].map((place) => (
            <option key={place} value={place}>
              {readable(place)}
            </option>
          ))}
        </select>
        <Button onClick={async () => setTo((await chooseFolders('Copy into a folder of the library'))[0] ?? to)}>
          Another folder…
        </Button>
      </div>
      <p className="quiet">
        They go into {named} there, with their dates. A photo and its companions come together. Nothing is overwritten,
        and the card stays as it is.
      </p>
    </Dialog>
  );
}

/** Offers the preferred folders first. */
export async function askWhereToCopy(result: CheckResult, { folders, preferred }: Status): Promise<void> {
  const roots = folders.flatMap(({ path, online }) => (online ? [path] : []));
  const isInAny = (path: string, all: string[]) => all.some((folder) => path === folder || isBelow(path, folder));
  const places = [...new Set([...preferred, ...roots])].filter(
    (path) => isInAny(path, roots) && !isInAny(path, result.folders),
  );
  const to = await ask<string | null>((close) => <CopyDialog result={result} places={places} close={close} />);
  if (to) await copyMissing(result, to);
}

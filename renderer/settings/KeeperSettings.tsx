import { ArrowUp, Folder, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Format, KeeperPreferences } from '../../core/engine/contract.ts';
import { Button, IconButton } from '../controls/Button.tsx';
import { openMenu } from '../controls/Menu.tsx';
import { Section } from '../controls/Screen.tsx';
import { Segmented } from '../controls/Segmented.tsx';
import { chooseFolders } from '../folders/FolderPicker.tsx';
import { FolderRow } from '../folders/FolderRow.tsx';
import { FORMAT_NAMES } from '../words/format.ts';
import { nameOf } from '../words/paths.ts';

const AGES = [
  ['oldest', 'Oldest'],
  ['newest', 'Newest'],
] as const;

interface KeeperSettingsProps {
  keeper: KeeperPreferences;
  onChange: (change: Partial<KeeperPreferences>) => void;
}

export function KeeperSettings({ keeper: { folders, formats, age }, onChange }: KeeperSettingsProps): ReactNode {
  const otherFormats = (Object.keys(FORMAT_NAMES) as Format[]).filter((format) => !formats.includes(format));
  const formatItems = otherFormats.map((format) => ({
    label: FORMAT_NAMES[format],
    run: () => onChange({ formats: [...formats, format] }),
  }));
  async function addFolders(): Promise<void> {
    const chosen = await chooseFolders('Prefer a folder');
    if (chosen.length > 0) onChange({ folders: [...new Set([...folders, ...chosen])] });
  }

  return (
    <Section
      title="Which copy to keep"
      note="Lookalike keeps the version closest to the original. Between equally good files, these decide."
    >
      <ul className="rows">
        <li className="row">
          <span className="grow">Preferred folders</span>
          <Button onClick={addFolders}>Add a folder…</Button>
        </li>
        {folders.map((path, at) => (
          <FolderRow key={path} icon={Folder} path={path}>
            {at > 0 && (
              <IconButton
                icon={ArrowUp}
                label={`Move ${nameOf(path)} up`}
                onClick={() => onChange({ folders: folders.toSpliced(at - 1, 2, path, folders[at - 1]) })}
              />
            )}
            <IconButton
              icon={X}
              label={`Stop preferring ${nameOf(path)}`}
              onClick={() => onChange({ folders: folders.toSpliced(at, 1) })}
            />
          </FolderRow>
        ))}
        <li className="row wrapping">
          <span className="grow">Preferred formats</span>
          {formats.map((format, at) => (
            <Button
              key={format}
              aria-label={`Stop preferring ${FORMAT_NAMES[format]}`}
              onClick={() => onChange({ formats: formats.toSpliced(at, 1) })}
            >
              {FORMAT_NAMES[format]} <X />
            </Button>
          ))}
          <Button
            aria-haspopup="menu"
            disabled={formatItems.length === 0}
            onClick={(event) => openMenu(event, [formatItems])}
          >
            Add a format
          </Button>
        </li>
        <li className="row">
          <span className="grow">Preferred age</span>
          <Segmented label="Preferred age" options={AGES} value={age} onChange={(value) => onChange({ age: value })} />
        </li>
      </ul>
    </Section>
  );
}

import {
  Archive,
  CardSim,
  CircleQuestionMark,
  Copy,
  Folder,
  Images,
  Layers,
  type LucideIcon,
  ScanSearch,
  Settings,
} from 'lucide-react';
import type { ReactNode } from 'react';
import type { Status } from '../../core/engine/contract.ts';
import { showHelp } from '../help/Help.tsx';
import icon from '../icon.svg';
import { screen } from '../state/screen.ts';
import { SCREEN_TITLES, SCREENS, type ScreenName } from '../state/screen-names.ts';
import { useStore } from '../state/store.ts';
import { formatNumber } from '../words/format.ts';
import { Progress } from './Progress.tsx';

const ICONS: Record<ScreenName, LucideIcon> = {
  library: Images,
  duplicates: Copy,
  shots: Layers,
  search: ScanSearch,
  held: Archive,
  folders: Folder,
  check: CardSim,
  settings: Settings,
};

export function Sidebar({ status }: { status: Status }): ReactNode {
  const current = useStore(screen);
  const counts: Partial<Record<ScreenName, number>> = {
    library: status.photos,
    duplicates: status.groups + status.mediaGroups,
    shots: status.shots,
    held: status.held.reduce((sum, batch) => sum + batch.files, 0),
  };
  const offline = status.folders.some((folder) => !folder.online);

  return (
    <nav className="sidebar" aria-label="Screens">
      <p className="brand">
        <img src={icon} alt="" draggable={false} /> Lookalike
      </p>
      {SCREENS.map((name) => {
        const Icon = ICONS[name];
        const amount = counts[name];
        return (
          <button
            key={name}
            type="button"
            className={`place to-${name}`}
            aria-current={name === current ? 'page' : undefined}
            onClick={(event) => {
              // Enter and Space belong to the new screen from here on.
              event.currentTarget.blur();
              screen.set(name);
            }}
          >
            <Icon />
            <span className="grow">{SCREEN_TITLES[name]}</span>
            {amount ? <span className="amount">{formatNumber(amount)}</span> : null}
            {name === 'folders' && offline && <span className="amount">Offline</span>}
          </button>
        );
      })}
      <span className="grow" />
      <Progress />
      <button type="button" className="place quiet" onClick={() => showHelp('guide')}>
        <CircleQuestionMark />
        <span className="grow">Help</span>
      </button>
    </nav>
  );
}

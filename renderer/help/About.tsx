import type { ReactNode } from 'react';
import { license, version } from '../../package.json';
import { useEngine } from '../engine/queries.ts';
import icon from '../icon.svg';
import { readable } from '../words/paths.ts';

export function About(): ReactNode {
  const library = useEngine('status', {}).data?.library;
  return (
    <div className="about-app">
      <img src={icon} alt="" draggable={false} />
      <h3>Lookalike</h3>
      <p className="selectable">Version {version}</p>
      <p className="quiet">
        Finds every version of a photo, and clears the redundant ones without risk. Your photos never leave this
        computer.
      </p>
      <p className="quiet">
        Free software under the {license} licence. THIRD-PARTY.md, which comes with it, names the work of others that it
        uses.
      </p>
      {library && <p className="quiet selectable">Your decisions are stored in {readable(library)}</p>}
    </div>
  );
}

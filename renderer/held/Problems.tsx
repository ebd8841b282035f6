import type { ReactNode } from 'react';
import { Button } from '../controls/Button.tsx';
import { ask, Dialog } from '../controls/Dialog.tsx';
import { formatNumber } from '../words/format.ts';
import { readable } from '../words/paths.ts';
import { describeReason } from '../words/reasons.ts';

export interface Problem {
  path: string;
  reason: string;
}

/** An unplugged drive refuses thousands of files, all for one reason. */
const LISTED = 100;

/** Lists the files that did not go as asked. Resolves true if the user takes the offer. */
export function showProblems(title: string, problems: Problem[], offer?: string): Promise<boolean> {
  return ask<boolean>(
    (close): ReactNode => (
      <Dialog
        title={title}
        wide
        onCancel={() => close(false)}
        buttons={
          <>
            {offer && <Button onClick={() => close(true)}>{offer}</Button>}
            <Button look="primary" data-initial onClick={() => close(false)}>
              Close
            </Button>
          </>
        }
      >
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
        <ul className="rows" aria-label="Files" tabIndex={0}>
          {problems.slice(0, LISTED).map(({ path, reason }) => (
            <li key={path} className="row selectable">
              <div>
                <p>{readable(path)}</p>
                <p className="quiet">{describeReason(reason)}</p>
              </div>
            </li>
          ))}
          {problems.length > LISTED && <li className="row quiet">And {formatNumber(problems.length - LISTED)} more</li>}
        </ul>
      </Dialog>
    ),
  );
}

// Says what becomes of the files that are no photos, so that none is passed over in silence.
import type { ReactNode } from 'react';
import { describeCounts, MEDIA_LIMIT, type Status } from '../../core/engine/contract.ts';
import { Section } from '../controls/Screen.tsx';
import './media.css';

/** One line for the list of duplicates. */
export function OtherFilesNote({ status }: { status: Status }): ReactNode {
  const [media, others] = [describeCounts(status.media), describeCounts(status.notLookedAt)];
  if (!media && !others) return null;
  return (
    <p className="other-files quiet">
      {media && `Compared byte for byte: ${media}. A re-encoded or trimmed video is not matched. `}
      {others && `Not looked at: ${others}.`}
    </p>
  );
}

export function OtherFilesSection({ status }: { status: Status }): ReactNode {
  const rows = [
    ['Compared byte for byte', describeCounts(status.media)],
    ['Not looked at', describeCounts(status.notLookedAt)],
  ];
  return (
    <Section title="Videos and other files" note={MEDIA_LIMIT}>
      <dl className="rows other-counts">
        {rows.map(([label, counts]) => (
          <div key={label} className="row">
            <dt>{label}</dt>
            <dd className="quiet grow">{counts || 'None'}</dd>
          </div>
        ))}
      </dl>
    </Section>
  );
}

import { type ReactNode, useState } from 'react';
import type { CheckedFile, CheckStatus } from '../../core/engine/contract.ts';
import { Button } from '../controls/Button.tsx';
import { formatNumber } from '../words/format.ts';
import { isBelow, nameOf, readable } from '../words/paths.ts';

const ROWS_AT_ONCE = 100;
const WORDS: Record<CheckStatus, string> = {
  present: 'Identical',
  copy: 'A copy',
  differs: 'Differs',
  new: 'New',
  unknown: 'Not checked',
};

/** From the checked folder down. */
function shorten(path: string, folders: string[]): string {
  const folder = folders.find((one) => isBelow(path, one));
  return folder
    ? `${folders.length > 1 ? `${nameOf(folder)} › ` : ''}${path.slice(folder.length).replace(/^[/\\]/, '')}`
    : path;
}

function Row({ file, folders }: { file: CheckedFile; folders: string[] }): ReactNode {
  const { path, status, match, reason, litter } = file;
  return (
    <li className="row selectable">
      <span className={litter ? 'status quiet' : `status ${status}`}>{litter ? 'System' : WORDS[status]}</span>
      <div className="grow">
        <p title={readable(path)}>{readable(shorten(path, folders))}</p>
        {status !== 'present' && <p className="quiet">{readable(reason)}</p>}
        {match && status !== 'unknown' && <p className="quiet">In your library: {readable(match)}</p>}
      </div>
    </li>
  );
}

export function CheckedFiles({
  label,
  files,
  folders,
}: {
  label: string;
  files: CheckedFile[];
  folders: string[];
}): ReactNode {
  const [listed, setListed] = useState(ROWS_AT_ONCE);
  return (
    <ul className="rows checked" aria-label={label}>
      {files.slice(0, listed).map((file) => (
        <Row key={file.path} file={file} folders={folders} />
      ))}
      {files.length > listed && (
        <li className="row">
          <Button onClick={() => setListed(listed * 2)}>
            Show more of the other {formatNumber(files.length - listed)}
          </Button>
        </li>
      )}
    </ul>
  );
}

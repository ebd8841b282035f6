import type { DuplicateFolder } from '../../core/engine/contract.ts';
import { count, formatNumber } from '../words/format.ts';

/** The words around the two folders: "All 412 files in" and "are also in". */
export function shareOf({ files, elsewhere }: Pick<DuplicateFolder, 'files' | 'elsewhere'>): [string, string] {
  const all = elsewhere === files ? 'All' : `${formatNumber(elsewhere)} of the`;
  return [`${all} ${count(files, 'file')} in`, elsewhere === 1 ? 'is also in' : 'are also in'];
}

/** As in "3 are only here and 1 more stays"; empty when nothing stays. */
export function restOf({ staying, onlyHere }: Pick<DuplicateFolder, 'staying' | 'onlyHere'>): string {
  const more = onlyHere > 0 ? 'more ' : '';
  return [
    onlyHere > 0 && `${count(onlyHere, 'is', 'are')} only here`,
    staying > onlyHere && count(staying - onlyHere, `${more}stays`, `${more}stay`),
  ]
    .filter(Boolean)
    .join(' and ');
}

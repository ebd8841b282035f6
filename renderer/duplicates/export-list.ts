import type { GroupFilter, GroupOrder } from '../../core/engine/contract.ts';
import { call } from '../engine/client.ts';
import { perform } from '../state/history.ts';

/** A download has read its blob well before this, in milliseconds, even while a dialog asks where to put it. */
const KEPT_FOR = 60_000;

/** Saves the groups that are shown, in their order, as a table for a spreadsheet. */
export function exportList(filter: GroupFilter, order: GroupOrder): Promise<void> {
  return perform(async () => {
    const { csv } = await call('exportGroups', { filter, order });
    const href = URL.createObjectURL(new Blob([csv], { type: 'text/csv' }));
    const download = filter.kind === 'shots' ? 'bursts-and-retakes.csv' : 'duplicates.csv';
    Object.assign(document.createElement('a'), { href, download }).click();
    setTimeout(() => URL.revokeObjectURL(href), KEPT_FOR);
    return null;
  });
}

import type { GroupFilter } from '../../core/engine/contract.ts';

/** Whether the filter hides some of the groups that are still to be looked at. */
export function isNarrowed({ relation, folder, warned }: GroupFilter): boolean {
  return Boolean(relation || folder || warned);
}

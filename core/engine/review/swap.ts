// Turns a duplicate folder round. Its files become the owner's choice, and the other side is then judged against them
// by the usual proof, so a better file there is not suggested.
import { isWithin } from '../../base/paths.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import { setChoices } from './decisions.ts';

export interface Swap {
  chosen: number[];
  /** Files of the other side that the owner had chosen before. */
  released: number[];
  /** The files that were to stay in place of the folder's. */
  others: number[];
}

export function swapSides(catalogue: Catalogue, folder: string): Swap {
  const { db, groups, files } = catalogue;
  return db.transaction(() => {
    const suggested = groups.suggestions({ kind: 'duplicates', media: true, folder });
    const byStandIn = [...Map.groupBy(suggested, ({ copyOf }) => copyOf)].filter(
      ([standIn]) => !isWithin(files.require(standIn).path, folder),
    );
    // The latest choice leads its group, so the best file is chosen last.
    const chosen = byStandIn.map(([, [best]]) => best.file).reverse();
    const others = byStandIn.map(([standIn]) => standIn);
    return { chosen, released: setChoices(catalogue, chosen, others), others };
  });
}

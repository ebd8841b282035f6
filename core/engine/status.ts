import type { Holding } from '../cleanup/holding.ts';
import { isOnline } from '../library/online.ts';
import type { Catalogue } from '../store/catalogue.ts';
import type { Status } from './contract.ts';

/** Lists every skipped file unless `mostSkipped` is given. */
export async function statusOf(
  catalogue: Catalogue,
  holding: Holding,
  names: Pick<Status, 'library' | 'model'>,
  mostSkipped?: number,
): Promise<Status> {
  const { db, files, folders, descriptors, groups, skipped } = catalogue;
  const held = await holding.batches(folders.paths());
  const known = await Promise.all(
    folders.all().map(async ({ path, identity }) => ({ path, online: await isOnline(path, identity) })),
  );
  return db.snapshot(() => {
    const coded = descriptors.codeTotals();
    return {
      library: names.library,
      photos: files.count(),
      model: names.model,
      folders: known.map((folder) => ({ ...folder, photos: files.countBelow(folder.path) })),
      excluded: folders.withRule('excluded'),
      protected: folders.withRule('protected'),
      codes: { treePq: coded.files, lattice: coded.files },
      index: {
        descriptors: descriptors.count(),
        treePqBytes: coded.pqBytes,
        latticeBytes: coded.latticeBytes,
        catalogueBytes: db.bytes(),
      },
      groups: groups.count({ kind: 'duplicates' }),
      shots: groups.count({ kind: 'shots' }),
      skipped: skipped.list(0, mostSkipped),
      skippedCount: skipped.count(),
      held,
    };
  });
}

// Gathers the results that would look the same on screen.

import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord } from '../../store/files.ts';
import { storedVerdict } from '../grouping/verifier.ts';
import { type Hit, isVersion } from './ranking.ts';

export interface Found {
  file: FileRecord;
  hit: Hit;
}

/**
 * Among the versions of the query, copies of each other share a tile and an edit has its own. Elsewhere a whole
 * group does. Tiles come in the order of their best result, and a keeper leads its tile.
 */
export function intoTiles(catalogue: Catalogue, found: Found[]): Found[][] {
  const { groups } = catalogue;
  const areCopies = (one: number, other: number): boolean =>
    one === other || storedVerdict(catalogue, one, other)?.relation === 'copy';
  // In a crowd, copies are compared with their keeper alone.
  const belongsTo = (hit: Hit, lead: Hit, keeper: number): boolean =>
    !isVersion(hit) ||
    areCopies(hit.picture, lead.picture) ||
    (areCopies(hit.picture, keeper) && areCopies(lead.picture, keeper));

  const tiles: Found[][] = [];
  const byGroup = new Map<number, Found[][]>();
  for (const [picture, twins] of Map.groupBy(found, ({ hit }) => hit.picture)) {
    const group = groups.keeperOf(picture) ?? picture;
    const ofGroup = byGroup.get(group) ?? [];
    let tile = ofGroup.find((some) => belongsTo(twins[0].hit, some[0].hit, group));
    if (!tile) {
      tile = [];
      tiles.push(tile);
      byGroup.set(group, [...ofGroup, tile]);
    }
    for (const twin of twins) tile.push(twin);
  }

  return tiles.map((tile) => {
    const keeper = tile.length > 1 ? groups.containing(tile[0].file.id, 'duplicates')?.keeper : undefined;
    const leads = ({ file, hit }: Found): number =>
      Number(file.id === keeper && isVersion(hit) === isVersion(tile[0].hit));
    return tile.toSorted((a, b) => leads(b) - leads(a));
  });
}

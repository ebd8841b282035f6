// Works groups out again where something changed, one connected set of pictures at a time.

import { eachConcurrently, type Job } from '../../base/job.ts';
import { hashCompanions } from '../../library/companions.ts';
import { groupPhotos, type PhotoGroup, type PicturePair } from '../../match/group.ts';
import type { Catalogue } from '../../store/catalogue.ts';
import type { FileRecord } from '../../store/files.ts';
import type { GroupKind } from '../../store/groups.ts';
import { companionsOn } from '../listing/file-state.ts';
import { type Component, componentOf, withDecisions } from './component.ts';
import { storedVerdict, type Verifier } from './verifier.ts';

/** Components at a time, so that the workers have work while some wait for a verdict. */
const WIDTH = 8;
const PAIRS_PER_REQUEST = 16;

/** Stores the component's groups or, when verdicts are missing, stores nothing and returns the pairs. */
function settle(catalogue: Catalogue, component: Component): PicturePair[] {
  const { files, unselected } = withDecisions(catalogue, component);
  const { groups, series, unverified } = groupPhotos({
    files,
    links: component.links,
    verdict: (a, b) => storedVerdict(catalogue, a, b),
    preferences: catalogue.settings.get('keeper'),
  });
  if (unverified.length > 0) return unverified;

  const records = new Map(component.twins.flat().map((file) => [file.id, file]));
  const chosen = new Set(files.flatMap(({ id, chosenAt }) => (chosenAt === null ? [] : [id])));
  // Moving one name of a file that has several frees nothing.
  const freed = (file?: FileRecord): number => (file?.links === 1 ? file.size : 0);
  const bytesOf = (members: PhotoGroup['members']): number =>
    members.reduce((sum, { file }) => sum + freed(records.get(file)), 0);
  function store(kind: GroupKind, { keeper, reason, members }: PhotoGroup): void {
    const gain = bytesOf(members.filter(({ suggested }) => suggested));
    const stored = members.map((member) => ({ ...member, selected: member.suggested && !unselected.has(member.file) }));
    catalogue.groups.add({ kind, keeper, reason, chosen: chosen.has(keeper), gain }, stored, bytesOf(members));
  }

  for (const picture of component.pictures) catalogue.groups.reset(picture);
  for (const group of groups) store('duplicates', group);
  for (const group of series) store('shots', group);
  return [];
}

/** Companions are hashed only once their photo has a duplicate: they may be videos and RAW files. */
async function hashTheirCompanions({ files }: Catalogue, unhashed: FileRecord[]): Promise<void> {
  for (const file of unhashed) {
    files.setCompanions(file.id, file.companions, JSON.stringify(await hashCompanions(companionsOn(file))));
  }
}

async function verifyPairs(verifier: Verifier, pairs: PicturePair[], urgent: boolean): Promise<void> {
  // Most missing pairs share a keeper, whose features the worker then finds once for many.
  const [byFirst, bySecond] = [0, 1].map((side) => Map.groupBy(pairs, (pair) => pair[side]));
  const requests = [...(byFirst.size <= bySecond.size ? byFirst : bySecond)].flatMap(([picture, ofPicture]) => {
    const others = ofPicture.map(([a, b]) => (a === picture ? b : a));
    const count = Math.ceil(others.length / PAIRS_PER_REQUEST);
    return Array.from({ length: count }, (_, at) => ({
      picture,
      others: others.slice(at * PAIRS_PER_REQUEST, (at + 1) * PAIRS_PER_REQUEST),
    }));
  });
  await eachConcurrently(requests, WIDTH, {}, ({ picture, others }) =>
    verifier.verifyAndStore(picture, others, urgent),
  );
}

/** `claimed` collects the pictures that it takes on. Safe beside a scan, since it reads and writes in one transaction. */
export async function regroup(
  catalogue: Catalogue,
  verifier: Verifier,
  picture: number,
  { urgent = false, claimed = new Set<number>() } = {},
): Promise<void> {
  const tried = new Set<number>();
  const needsHashes = (file: FileRecord): boolean =>
    file.online && !tried.has(file.id) && companionsOn(file).some(({ hash }) => hash === null);
  for (;;) {
    const { unhashed = [], unverified = [] } = catalogue.db.transaction(() => {
      const component = componentOf(catalogue, picture);
      for (const member of component.pictures) claimed.add(member);
      const mayBeCopies = (files: FileRecord[]): boolean =>
        files.length > 1 ||
        catalogue.verdicts
          .related(files[0].picture)
          .some((other) => storedVerdict(catalogue, files[0].picture, other)?.relation === 'copy');
      const unhashed = component.twins
        .filter((files) => files.some(needsHashes) && mayBeCopies(files))
        .flat()
        .filter(needsHashes);
      return unhashed.length > 0 ? { unhashed } : { unverified: settle(catalogue, component) };
    });
    if (unhashed.length + unverified.length === 0) return;
    for (const { id } of unhashed) tried.add(id);
    await hashTheirCompanions(catalogue, unhashed);
    await verifyPairs(verifier, unverified, urgent);
  }
}

export async function regroupStale(catalogue: Catalogue, verifier: Verifier, job: Job = {}): Promise<void> {
  const claimed = new Set<number>();
  const stale = catalogue.groups.stale();
  let done = 0;
  await eachConcurrently(stale, WIDTH, job, async (picture) => {
    if (!claimed.has(picture)) await regroup(catalogue, verifier, picture, { claimed });
    job.onProgress?.('grouping', ++done, stale.length);
  });
}

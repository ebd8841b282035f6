// Ranks files by the evidence that each is the original, and says why the first one won. File size is no evidence.
import { dirname } from 'node:path';
import type { KeeperPreferences, PictureFacts } from '../base/picture.ts';
import { fidelityOf } from '../match/fidelity.ts';
import type { Link, Links } from '../match/grouping/links.ts';
import type { OwnChange } from '../match/verdict.ts';
import type { FolderOrder, Precedence } from './care/folder-order.ts';
import { dateInName, hasGivenName, isMarkedAsCopy, stemOf } from './care/names.ts';
import type { GroupFile } from './evidence.ts';

/** One point on which two files are compared. Its reason is null where it is none to give. */
type Criterion = (one: GroupFile, other: GroupFile) => Precedence;

/**
 * A leader is verified against its whole group, which may bring out a better one, and so on. Once this many pictures
 * have that many links, one of them leads, or a group of thousands could be verified pair by pair.
 */
const MOST_LEADERS_TRIED = 4;
const LINKS_OF_A_LEADER = 100;
/** A picture that was compared with this many goes on leading those that are not shown to be better. */
const LINKS_OF_A_HUB = 16;

const UNORIENTED_EDITS = new Set(['mirrored', 'turned', 'straightened', 'stretched', 'recoloured', 'retouched']);
const CAMERA_SHAPES = [1, 5 / 4, 4 / 3, 3 / 2, 16 / 9];

export class Ranking {
  /** Best first. */
  readonly files: GroupFile[];
  private readonly criteria: Criterion[];

  constructor(files: readonly GroupFile[], links: Links, preferences: KeeperPreferences, folders: FolderOrder) {
    this.criteria = [...byWorth(files, links), ...byCare(preferences, folders)];
    this.files = files.toSorted((one, other) => {
      for (const criterion of this.criteria) {
        const { order } = criterion(one, other);
        if (order !== 0) return order;
      }
      // A copy's name is usually the original's with something added.
      return one.path.length - other.path.length || (one.path < other.path ? -1 : 1);
    });
  }

  /** The weightiest points on which the keeper beat its members, as a sentence. */
  reason(keeper: GroupFile, members: readonly GroupFile[]): string {
    if (keeper.chosenAt !== null) return 'You chose it.';
    const decisive = members.flatMap((member) => this.firstReason(keeper, member) ?? []).sort((a, b) => a.at - b.at);
    const reasons = [...new Set(decisive.map(({ reason }) => reason))];
    return `It ${reasons.slice(0, 2).join(' and ') || 'is as good as the others, and its path comes first'}.`;
  }

  private firstReason(keeper: GroupFile, member: GroupFile): { at: number; reason: string } | null {
    for (const [at, criterion] of this.criteria.entries()) {
      const { order, reason } = criterion(keeper, member);
      if (order < 0 && reason !== null) return { at, reason };
    }
    return null;
  }
}

/** The higher `merit` comes first. `reason` completes "It …". */
function byMerit(reason: string | null, merit: (file: GroupFile) => number): Criterion {
  const known = new Map<GroupFile, number>();
  const meritOf = (file: GroupFile): number => {
    if (!known.has(file)) known.set(file, merit(file));
    return known.get(file) ?? 0;
  };
  return (one, other) => ({ order: meritOf(other) - meritOf(one), reason });
}

/** What the files hold, and what belongs to them. */
function byWorth(files: readonly GroupFile[], links: Links): Criterion[] {
  const pictures = [...new Set(files.map(({ picture }) => picture))];
  const where = (holds: (picture: number) => boolean) => new Set(pictures.filter(holds));
  const unless = (holds: (link: Link, picture: number) => boolean) => {
    const faulted = where((picture) => links.of(picture).some((link) => holds(link, picture)));
    return (file: GroupFile) => Number(!faulted.has(file.picture));
  };
  const without = (...changes: OwnChange[]) =>
    unless(({ verdict }) => verdict.a.changes.some((change) => changes.includes(change)));

  const tried = where((picture) => links.of(picture).length >= LINKS_OF_A_LEADER);
  const oddness = new Map(pictures.map((picture) => [picture, oddnessOf(links.of(picture))]));
  const isOdder = (link: Link, picture: number) =>
    unorientedEdits(link) > 0 && (oddness.get(picture) ?? 0) > (oddness.get(link.other) ?? 0);
  const stretched = where((picture) => links.of(picture).some(({ verdict }) => verdict.changes.includes('stretched')));
  const yieldsToHub = (link: Link, picture: number) =>
    isUndecided(link) && links.of(link.other).length >= LINKS_OF_A_HUB && links.of(picture).length < LINKS_OF_A_HUB;
  const has = (file: GroupFile, kind: string) => Number(file.companions.some((companion) => companion.kind === kind));
  const besideAJpeg = new Set(files.flatMap(({ companions }) => companions.map(({ hash }) => hash)));
  const undamaged = without('damaged');
  // Between edits, size and fineness are a fair guess. Between copies whose direction is unknown they would mislead.
  const mayGuess = !pictures.some((picture) => links.of(picture).some(isUndecided));

  return [
    byMerit(null, (file) => file.chosenAt ?? -1),
    byMerit('is undamaged', (file) => Number(!file.facts.damaged) * undamaged(file)),
    byMerit(null, (file) => Number(tried.size >= MOST_LEADERS_TRIED && tried.has(file.picture))),
    byMerit('has its RAW file beside it', ({ hash }) => Number(!besideAJpeg.has(hash))),
    byMerit('shows the whole frame', without('cropped')),
    byMerit('has nothing added to it', without('framed', 'screenshotted', 'captioned')),
    byMerit('has its colours', without('monochrome')),
    byMerit('has its RAW file beside it', (file) => has(file, 'raw')),
    byMerit('has its video beside it', (file) => has(file, 'video')),
    byMerit('is the RAW file', ({ facts }) => Number(facts.format === 'raw')),
    byMerit(
      'has the most real detail',
      unless(({ verdict: { a, b } }) => a.lesser === true && b.richer === true),
    ),
    byMerit(
      'is the one that was copied',
      unless(({ verdict }) => verdict.a.lesser === true),
    ),
    byMerit(
      'has the most real detail',
      unless(({ verdict: { a, b } }) => b.richer === true && !a.richer && !b.lesser),
    ),
    byMerit('has the camera’s metadata', ({ facts }) => metadataOf(facts)),
    byMerit('agrees best with the other versions', unless(isOdder)),
    byMerit('has a camera’s proportions', (file) => Number(!stretched.has(file.picture) || hasCameraShape(file.facts))),
    byMerit('holds more than the picture', ({ facts }) => facts.extras.length + Number(facts.frames > 1)),
    byMerit(null, unless(yieldsToHub)),
    byMerit('has the most pixels', ({ facts }) => (mayGuess ? facts.width * facts.height : 0)),
    byMerit('has the most colour depth', ({ facts }) => facts.bitDepth + Number(facts.transparent)),
    byMerit('is the least compressed', ({ facts }) => (mayGuess ? fidelityOf(facts) : 0)),
    byMerit('has the most metadata', unless(holdsLess)),
    byMerit('has a sidecar', (file) => has(file, 'sidecar')),
    byMerit('has tags or a caption of its own', ({ annotations }) => Number(annotations.length > 0)),
    byMerit('has a link that points at it', ({ linkedFrom }) => linkedFrom.length),
  ];
}

/** Among files of equal worth, the one that the owner cared for. Folders come before files, so that one side is thinned. */
function byCare({ formats, age }: KeeperPreferences, folders: FolderOrder): Criterion[] {
  const preferred = (at: number) => (at < 0 ? -formats.length : -at);
  return [
    byMerit('is on a connected drive', (file) => Number(file.online)),
    (one, other) => folders.byChoice(dirname(one.path), dirname(other.path)),
    byMerit('is in a preferred format', ({ facts }) => preferred((formats as string[]).indexOf(facts.format))),
    (one, other) => folders.compare(dirname(one.path), dirname(other.path)),
    byMerit('has a name that was given to it', ({ path }) => Number(hasGivenName(path))),
    byMerit('has a date in its name', ({ path }) => Number(dateInName(path) !== null)),
    byMerit('is not named as a copy', ({ path }) => Number(!isMarkedAsCopy(stemOf(path)))),
    byMerit(`is the ${age}`, (file) => (age === 'oldest' ? -file.modifiedAt : file.modifiedAt)),
  ];
}

function isUndecided({ verdict: { relation, samePixels, a, b } }: Link): boolean {
  return relation === 'copy' && !samePixels && !a.lesser && !b.lesser;
}

function holdsLess({ verdict: { a, b } }: Link): boolean {
  return a.alone?.length === 0 && (b.alone?.length ?? 0) > 0;
}

function unorientedEdits({ verdict }: Link): number {
  return verdict.changes.filter((change) => UNORIENTED_EDITS.has(change)).length;
}

/** A pair cannot tell which of the two was mirrored, but the mirrored one differs in that way from every version. */
function oddnessOf(links: readonly Link[]): number {
  const versions = links.filter(({ verdict }) => verdict.relation !== 'shot');
  return versions.reduce((sum, link) => sum + unorientedEdits(link), 0) / Math.max(1, versions.length);
}

function metadataOf({ capturedAt, camera, gps }: PictureFacts): number {
  return [capturedAt, camera, gps].filter((fact) => fact !== null).length;
}

function hasCameraShape({ width, height }: PictureFacts): boolean {
  const shape = Math.max(width, height) / Math.min(width, height);
  return CAMERA_SHAPES.some((usual) => Math.abs(shape / usual - 1) < 0.01);
}

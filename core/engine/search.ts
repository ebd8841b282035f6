// Search by an image: the nearest pictures, of which the closest are compared on pixels to tell versions from look-alikes.

import { LookalikeError } from '../base/errors.ts';
import { UnreadableError } from '../imaging/unreadable.ts';
import { IDENTITY } from '../match/affine.ts';
import { changesOf, reverseVerdict, type Subject, type Verdict } from '../match/verdict.ts';
import type { Neighbour } from '../retrieval/indexes/indexes.ts';
import type { Space } from '../retrieval/space.ts';
import { unitVector } from '../retrieval/vectors.ts';
import type { Catalogue } from '../store/catalogue.ts';
import type { ImageQuery, Match, SearchResult } from './contract.ts';
import { subjectOf, type Verifier } from './grouping/verifier.ts';
import type { Source } from './processes/photo-tasks.ts';
import type { PhotoWorkers } from './processes/photo-workers.ts';
import { photoView } from './views.ts';

const DEFAULT_TOP = 20;
/** However few results are asked for, this many are compared: a fragment's original is seldom its very nearest. */
const COMPARED = { least: 10, most: 40 };

/** What is searched by. */
export interface Probe {
  subject: Subject;
  descriptors: Float32Array[];
  /** The file that it is, if it is in the library. */
  leaveOut?: number;
}

type Hit = Omit<Match, 'photo'> & { picture: number };

/** How far from its cosine toward 1 a verified picture moves, which puts it before those that merely look closer. */
const PROMOTION = { copy: 0.75, edit: 0.5, shot: 0.25 };

function hitOf({ picture, score }: Neighbour, verdict: Verdict | null): Hit {
  if (!verdict) return { picture, score, relation: 'similar', changes: [], alignment: null };
  const { relation, alignment } = verdict;
  const changes = changesOf(reverseVerdict(verdict));
  return { picture, score: score + PROMOTION[relation] * (1 - score), relation, changes, alignment };
}

async function compare(catalogue: Catalogue, verifier: Verifier, subject: Subject, neighbour: Neighbour): Promise<Hit> {
  const other = subjectOf(catalogue, neighbour.picture);
  if (!other) return hitOf(neighbour, null);
  const [verdict = null] = await verifier.compare(subject, [other], true);
  return hitOf(neighbour, verdict);
}

const isVersion = ({ relation }: Hit): boolean => relation === 'copy' || relation === 'edit';

/**
 * A crop is closer to other crops than to the original, but the original is what is looked for. So a group's keeper
 * takes the best score of its members and leads them, unless the query is a copy of a member and not of the keeper.
 */
async function keepersFirst(catalogue: Catalogue, verifier: Verifier, subject: Subject, hits: Hit[]): Promise<Hit[]> {
  const byPicture = new Map(hits.map((hit) => [hit.picture, hit]));
  const raised = new Set<Hit>();
  for (const member of hits.filter(isVersion)) {
    const picture = catalogue.groups.keeperOf(member.picture);
    if (picture === undefined) continue;
    const keeper = byPicture.get(picture) ?? (await compare(catalogue, verifier, subject, { picture, score: 0 }));
    byPicture.set(picture, keeper);
    if (!isVersion(keeper) || (member.relation === 'copy' && keeper.relation !== 'copy')) continue;
    keeper.score = Math.max(keeper.score, member.score);
    raised.add(keeper);
  }
  const precedence = (hit: Hit): number => (hit.relation === 'identical' ? 2 : Number(raised.has(hit)));
  return [...new Set([...hits, ...raised])].sort((a, b) => b.score - a.score || precedence(b) - precedence(a));
}

export async function search(
  catalogue: Catalogue,
  space: Space,
  verifier: Verifier,
  { subject, descriptors, leaveOut }: Probe,
  query: ImageQuery,
): Promise<SearchResult> {
  const { top = DEFAULT_TOP, index } = query;
  const itself = catalogue.pictures.describedWithHash(subject.hash);
  const nearest = await space.nearest(descriptors, Math.max(top, COMPARED.least) + 1, index);
  const { floor } = space.spec().thresholds;

  const hits = await Promise.all(
    nearest
      .filter(({ picture }) => picture !== itself)
      .map((neighbour, rank) =>
        rank < (neighbour.score >= floor ? COMPARED.most : COMPARED.least)
          ? compare(catalogue, verifier, subject, neighbour)
          : hitOf(neighbour, null),
      ),
  );
  if (itself !== undefined)
    hits.push({ picture: itself, score: 1, relation: 'identical', changes: [], alignment: IDENTITY });

  const matches = (await keepersFirst(catalogue, verifier, subject, hits)).flatMap(({ picture, ...hit }) =>
    catalogue.files.ofPicture(picture).flatMap((file) => (file.id === leaveOut ? [] : [{ file, hit }])),
  );
  return { matches: matches.slice(0, top).map(({ file, hit }) => ({ photo: photoView(file), ...hit })) };
}

export async function probeOfImage(workers: PhotoWorkers, source: Source, { region }: ImageQuery): Promise<Probe> {
  try {
    const { descriptors, ...picture } = await workers.describe(source, { region, urgent: true });
    return { descriptors, subject: { ...picture, source } };
  } catch (error) {
    if (!(error instanceof UnreadableError)) throw error;
    const reason = error.message[0].toLowerCase() + error.message.slice(1);
    throw new LookalikeError(`Cannot search by ${'path' in source ? source.path : 'this image'}: ${reason}`);
  }
}

/** It works offline too, from what is stored. */
export async function probeOfPhoto(
  catalogue: Catalogue,
  workers: PhotoWorkers,
  photo: number,
  query: ImageQuery,
): Promise<Probe | undefined> {
  const { picture } = catalogue.files.require(photo);
  const subject = subjectOf(catalogue, picture);
  if (!subject) return undefined;
  const stored = catalogue.descriptors.ofPicture(picture).map(unitVector);
  if (!query.region && stored.length > 0) return { subject, descriptors: stored, leaveOut: photo };
  const { descriptors } = await probeOfImage(workers, subject.source ?? { bytes: subject.thumbnail }, query);
  return { subject: { ...subject, inner: query.region ?? subject.inner }, descriptors, leaveOut: photo };
}

import type { Match } from '../../core/engine/contract.ts';

export interface Parts {
  versions: Match[];
  shots: Match[];
  similar: Match[];
  /** How many matches are left out for being far. */
  hidden: number;
}

export const isVersion = ({ relation }: Match): boolean => relation !== 'similar' && relation !== 'shot';

/**
 * A search always has nearest photos, however unlike; the far ones wait to be asked for. The copies of an `unfolded`
 * photo follow it.
 */
export function partsOf(matches: Match[], withFar: boolean, unfolded: ReadonlySet<number>): Parts {
  const shown = matches.filter(({ close }) => close || withFar);
  const part = (belongs: (match: Match) => boolean): Match[] =>
    shown.filter(belongs).flatMap((match) => [match, ...((unfolded.has(match.photo.id) && match.copies?.items) || [])]);
  return {
    versions: part(isVersion),
    shots: part(({ relation }) => relation === 'shot'),
    similar: part(({ relation }) => relation === 'similar'),
    hidden: matches.length - shown.length,
  };
}

import { toCsv } from '../base/csv.ts';
import type { Group, Photo } from './contract.ts';

const HEADER = [
  'group',
  'path',
  'relation',
  'changes',
  'score',
  'suggested',
  'copy of',
  'reason',
  'bytes',
  'width',
  'height',
];

/** One row for each file. With `fates`, a last column says what a clean-up would do with it. */
export function groupTable(groups: Group[], { fates = false } = {}): string {
  const measures = ({ facts }: Photo) => [facts.bytes, facts.width || '', facts.height || ''];
  const last = (text: string): string[] => (fates ? [text] : []);
  const rows = groups.flatMap(({ id, keeper, members }) => [
    [id, keeper.photo.path, 'keeper', '', '', 'no', '', keeper.reason, ...measures(keeper.photo), ...last('keep')],
    ...members.map(({ photo, relation, changes, score, suggested, selected, copyOf, staysBecause }) => [
      ...[id, photo.path, relation, changes.join(', '), Number(score.toFixed(3))],
      ...[suggested ? 'yes' : 'no', copyOf ?? '', staysBecause ?? '', ...measures(photo)],
      ...last(selected ? 'remove' : 'keep'),
    ]),
  ]);
  return toCsv([[...HEADER, ...last('action')], ...rows]);
}

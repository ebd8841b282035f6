// The scores as Markdown.
import { EDITS } from '../../core/imaging/edits.ts';
import { table } from '../catalyzer/markdown.ts';
import type { SceneScore } from './lookalike.ts';
import type { Score, Tally } from './score.ts';

export interface EditScores {
  whole: Score;
  /** After the quick pass alone. */
  quick: Score;
  /** The originals on which no threshold was set, with their copies. */
  heldOut: Score;
  czkawka: Score | null;
}

function percent(count: number, total: number): string {
  return total === 0 ? '–' : `${((100 * count) / total).toFixed(1)}%`;
}

export function editReport({ whole, quick, heldOut, czkawka }: EditScores): string {
  const row = (name: string, of: (score: Score) => Tally, wrong = (score: Score) => of(score).wrong) => {
    const found = (score: Score) => percent(of(score).found, of(score).planted);
    const { planted, suggested } = of(whole);
    const peer = czkawka ? [found(czkawka), `${wrong(czkawka)}`] : [];
    return [
      name,
      `${planted}`,
      found(whole),
      found(heldOut),
      found(quick),
      `${wrong(whole)}`,
      percent(suggested, planted),
      ...peer,
    ];
  };
  const header = ['edit', 'copies', 'found', 'found, held-out half', 'found by --quick', 'wrong', 'suggested'];
  const rows = [
    ...EDITS.map((edit) => row(edit, ({ byEdit }) => byEdit[edit])),
    row(
      'all files',
      ({ all }) => all,
      ({ wrong }) => wrong.length,
    ),
  ];
  const safety = ({ copies, editsSuggested, originalsSuggested, originalsKept, groups }: Score) =>
    `${percent(copies.suggested, copies.planted)} of plain copies, ${editsSuggested.length} edits and ` +
    `${originalsSuggested.length} originals suggested; the original is the keeper of ${originalsKept} of ${groups} groups.`;
  return [
    table(czkawka ? [...header, 'Czkawka found', 'Czkawka wrong'] : header, rows),
    `All: ${safety(whole)}\nHeld-out half: ${safety(heldOut)}`,
  ].join('\n\n');
}

export function sceneReport(score: SceneScore): string {
  const { files, queries, meanAveragePrecision, members, suggested, inSeries, strays } = score;
  return (
    `Scenes: mAP ${meanAveragePrecision.toFixed(3)} over ${queries} queries among ${files} files. ` +
    `${members} (${percent(members, files)}) are members of a duplicate group and ${suggested} suggested. ` +
    `${inSeries} are in series of shots, ${strays} of them with another scene.`
  );
}

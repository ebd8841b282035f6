import type { ReactNode } from 'react';
import type { Year } from './layout.ts';

interface YearsProps {
  years: Year[];
  /** Where the user is in the grid. */
  photo: number;
  onJump: (year: Year) => void;
}

export function Years({ years, photo, onJump }: YearsProps): ReactNode {
  const current = years.findLast(({ first }) => first <= photo);
  return (
    <fieldset className="years" aria-label="Jump to a year">
      {years.map((year) => (
        <button key={year.title} type="button" aria-current={year === current} onClick={() => onJump(year)}>
          {year.title}
        </button>
      ))}
    </fieldset>
  );
}

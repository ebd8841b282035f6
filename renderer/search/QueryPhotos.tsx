import type { ReactNode } from 'react';
import { Thumbnail } from '../controls/Thumbnail.tsx';
import { useEngine } from '../engine/queries.ts';
import { count } from '../words/format.ts';

const MOST_SHOWN = 12;

function Chosen({ id }: { id: number }): ReactNode {
  const { data: photo } = useEngine('photo', { id });
  return <li>{photo && <Thumbnail photo={photo} />}</li>;
}

/** The photos that are searched by together. */
export function QueryPhotos({ ids }: { ids: number[] }): ReactNode {
  return (
    <div className="query">
      <ul className="query-photos">
        {ids.slice(0, MOST_SHOWN).map((id) => (
          <Chosen key={id} id={id} />
        ))}
      </ul>
      <p className="quiet">Searching for what these {count(ids.length, 'photo')} have in common.</p>
    </div>
  );
}

import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { useKeys } from '../controls/keys.ts';

/** A search reads every name in the library, so it waits for a pause in the typing. In milliseconds. */
const PAUSE = 200;

export function SearchField({ text, onSearch }: { text: string; onSearch: (text: string) => void }): ReactNode {
  const field = useRef<HTMLInputElement>(null);
  const [typed, setTyped] = useState<string | null>(null);
  useEffect(() => {
    if (typed === null) return;
    const timer = setTimeout(() => {
      onSearch(typed);
      setTyped(null);
    }, PAUSE);
    return () => clearTimeout(timer);
  }, [typed, onSearch]);
  useKeys(field, { '/': () => field.current?.select() });

  return (
    <label className="field search-field" title="Such as “lisbon”, “IMG_41”, “June 2019” or “2019-06-14”">
      <Search />
      <input
        ref={field}
        type="search"
        aria-label="Search by name or date"
        placeholder="Name or date"
        spellCheck={false}
        value={typed ?? text}
        onChange={(event) => setTyped(event.target.value)}
        onKeyDown={(event) => event.key === 'Enter' && event.currentTarget.blur()}
      />
    </label>
  );
}

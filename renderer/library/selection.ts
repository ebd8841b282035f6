// The selected photos of a grid, by id, so that a scan that shifts the grid leaves the same photos selected.
import { useRef, useState } from 'react';
import type { PhotoListing } from '../../core/engine/contract.ts';
import { call } from '../engine/client.ts';
import { say } from '../state/toast.ts';

export interface Selection {
  ids: ReadonlySet<number>;
  toggle: (index: number, id: number) => void;
  /** Selects from the photo that was last toggled, or else from `start`, to `index`. It replaces the run before. */
  extend: (index: number, start: number) => void;
  selectAll: () => void;
  clear: () => void;
}

const NONE: ReadonlySet<number> = new Set();

export function useSelection(listing: PhotoListing, total: number): Selection {
  const [ids, setIds] = useState(NONE);
  /** Where a run starts, and what was selected apart from it. */
  const anchor = useRef<{ index: number; apart: ReadonlySet<number> } | null>(null);
  const latest = useRef(0);

  function set(next: ReadonlySet<number>, from: typeof anchor.current): void {
    latest.current++;
    anchor.current = from;
    setIds(next);
  }
  /** A run may reach over pages that were never loaded, so the engine lists it. */
  async function addRun(offset: number, limit: number, apart: ReadonlySet<number>): Promise<void> {
    const own = ++latest.current;
    const run = await call('photoIds', { ...listing, offset, limit }).catch((error: Error) => {
      say(error.message, 'error');
    });
    if (run && own === latest.current) setIds(new Set([...apart, ...run]));
  }

  // Photos have left the list, and the selected ones may be among them.
  const [known, setKnown] = useState(total);
  if (total !== known) setKnown(total);
  if (total < known) set(NONE, null);

  return {
    ids,
    toggle(index, id) {
      const next = new Set(ids);
      if (!next.delete(id)) next.add(id);
      set(next, { index, apart: next });
    },
    extend(index, start) {
      anchor.current ??= { index: start, apart: ids };
      const { index: from, apart } = anchor.current;
      void addRun(Math.min(from, index), Math.abs(from - index) + 1, apart);
    },
    selectAll() {
      anchor.current = null;
      void addRun(0, total, NONE);
    },
    clear: () => set(NONE, null),
  };
}

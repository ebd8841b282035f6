import { useVirtualizer, type Virtualizer } from '@tanstack/react-virtual';
import { type RefObject, useLayoutEffect, useState } from 'react';
import { type PagedMethod, type PageSource, type Pages, usePages } from '../engine/pages.ts';

interface ListOptions {
  /** Of one item along the list, in pixels. */
  extent: number;
  horizontal?: boolean;
  /** Indexes to keep loaded even when out of sight. */
  also?: number[];
  paddingEnd?: number;
  /** What lies before the list in its scroller, in pixels. */
  scrollMargin?: number;
}

export interface PagedList<Item> extends Pages<Item> {
  virtualizer: Virtualizer<HTMLElement, Element>;
}

/** A scrolling list of equal items, of which only those in sight are loaded and drawn. */
export function usePagedList<M extends PagedMethod, Item>(
  scroller: RefObject<HTMLElement | null>,
  source: PageSource<M, Item>,
  { extent, horizontal, also = [], paddingEnd, scrollMargin }: ListOptions,
): PagedList<Item> {
  // The rows in sight decide the pages, and the pages tell how many rows there are.
  const [count, setCount] = useState(0);
  const virtualizer = useVirtualizer({
    count,
    horizontal,
    paddingEnd,
    scrollMargin,
    overscan: 2,
    getScrollElement: () => scroller.current,
    estimateSize: () => extent,
  });
  const pages = usePages(source, [...virtualizer.getVirtualItems().map((item) => item.index), ...also]);
  if (pages.total !== undefined && pages.total !== count) setCount(pages.total);
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, extent]);
  return { ...pages, virtualizer };
}

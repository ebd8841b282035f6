import { type ReactNode, useRef } from 'react';
import type { PagedMethod, PageSource } from '../engine/pages.ts';
import { Pending } from './Placeholder.tsx';
import { usePagedList } from './paged-list.ts';

const ROW_HEIGHT = 56;

interface PagedRowsProps<M extends PagedMethod, Item> {
  label: string;
  source: PageSource<M, Item>;
  /** How many rows show before the list scrolls. */
  rows: number;
  children: (item: Item, index: number) => ReactNode;
}

export function PagedRows<M extends PagedMethod, Item>({
  label,
  source,
  rows,
  children,
}: PagedRowsProps<M, Item>): ReactNode {
  const scroller = useRef<HTMLElement>(null);
  const { virtualizer, at, total, error } = usePagedList(scroller, source, { extent: ROW_HEIGHT });
  return (
    <section
      ref={scroller}
      className="scroller"
      style={{ maxHeight: rows * ROW_HEIGHT }}
      aria-label={label}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
      tabIndex={0}
    >
      {(total === undefined || error) && <Pending error={error} />}
      <ul className="virtual" style={{ height: error ? 0 : virtualizer.getTotalSize() }}>
        {virtualizer.getVirtualItems().map(({ index, start }) => {
          const item = at(index);
          return (
            <li
              key={index}
              className="row"
              style={{ top: start, height: ROW_HEIGHT }}
              aria-posinset={index + 1}
              aria-setsize={total}
            >
              {item && children(item, index)}
            </li>
          );
        })}
      </ul>
    </section>
  );
}

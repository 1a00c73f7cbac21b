import { useId, type HTMLAttributes, type KeyboardEvent, type ReactNode } from 'react';

import { clamp } from './clamp';
import { Scrollbar } from './scrollbar';
import { LIST_ROW_HEIGHT, type ListWindow } from './use-list-window';

export interface RowProps extends HTMLAttributes<HTMLDivElement> {
  /** What the row stands for. When that changes, so does the element, and a click begun on it is void. */
  subject?: string;
}

interface Props {
  list: ListWindow;
  role: 'tree' | 'listbox';
  label: string;
  /** The row that the keys act on. */
  cursor: number;
  onCursor: (index: number) => void;
  /** Enter chooses for good; Space only looks. */
  onChoose?: (index: number, forGood: boolean) => void;
  onKeyDown?: (event: KeyboardEvent) => void;
  row: (index: number) => RowProps;
  /** Shown instead of rows when there are none. */
  empty?: ReactNode;
}

function destination(key: string, cursor: number, { count, page }: ListWindow): number | undefined {
  const stride = Math.max(1, Math.floor(page) - 1);
  return new Map([
    ['ArrowUp', cursor - 1],
    ['ArrowDown', cursor + 1],
    ['PageUp', cursor - stride],
    ['PageDown', cursor + stride],
    ['Home', 0],
    ['End', count - 1],
  ]).get(key);
}

/** Draws only the rows on screen, and moves a cursor through all of them. */
export function VirtualList({ list, role, label, cursor, row, empty, ...on }: Props): ReactNode {
  const id = useId();
  const { ref, count, top, indexes } = list;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.target !== event.currentTarget || event.altKey || count === 0) return;

    const next = destination(event.key, cursor, list);
    if (next !== undefined) {
      on.onCursor(clamp(next, 0, count - 1));
      list.reveal(clamp(next, 0, count - 1));
    } else if (event.key === 'Enter' || event.key === ' ') {
      on.onChoose?.(cursor, event.key === 'Enter');
    } else {
      on.onKeyDown?.(event);
    }
  }

  return (
    <div className="virtual-list" onWheel={({ deltaY }) => list.scrollBy(deltaY / LIST_ROW_HEIGHT)}>
      <div
        ref={ref}
        id={id}
        className="virtual-rows"
        role={role}
        aria-label={label}
        aria-activedescendant={indexes.includes(cursor) ? `${id}-${cursor}` : undefined}
        tabIndex={count > 0 ? 0 : -1}
        onKeyDown={onKeyDown}
      >
        {indexes.map((index) => {
          const { className = '', style, subject = '', ...props } = row(index);
          return (
            <div
              key={`${index} ${subject}`}
              id={`${id}-${index}`}
              role={role === 'tree' ? 'treeitem' : 'option'}
              className={`virtual-row ${className}`}
              style={{ ...style, top: Math.round((index - top) * LIST_ROW_HEIGHT) }}
              data-cursor={index === cursor || undefined}
              aria-posinset={index + 1}
              aria-setsize={count}
              onMouseDown={() => on.onCursor(index)}
              onClick={({ detail }) => on.onChoose?.(index, detail > 1)}
              {...props}
            />
          );
        })}
      </div>
      {count === 0 && empty && <p className="hint">{empty}</p>}
      <Scrollbar
        orientation="vertical"
        label={`Scroll ${label}`}
        controls={id}
        position={top}
        max={list.maxTop}
        page={list.page}
        onScroll={list.scrollTo}
      />
    </div>
  );
}

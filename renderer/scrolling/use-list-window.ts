import { useCallback, useRef, useState, type RefObject } from 'react';

import { clamp } from './clamp';
import { useSize } from './use-size';

export const LIST_ROW_HEIGHT = 24;

/** The part of a long list that is on screen. Positions count rows, and may be fractions. */
export interface ListWindow {
  ref: RefObject<HTMLDivElement>;
  count: number;
  top: number;
  maxTop: number;
  page: number;
  indexes: number[];
  scrollTo: (top: number) => void;
  scrollBy: (rows: number) => void;
  reveal: (index: number) => void;
}

export function useListWindow(count: number): ListWindow {
  const ref = useRef<HTMLDivElement>(null);
  const [position, scrollTo] = useState(0);
  const page = useSize(ref).height / LIST_ROW_HEIGHT;

  const maxTop = Math.max(0, count - page);
  const top = clamp(position, 0, maxTop);
  const first = Math.floor(top);
  const length = Math.min(count, Math.ceil(top + page)) - first;

  const reveal = useCallback((index: number) => {
    const rows = Math.max(1, (ref.current?.clientHeight ?? 0) / LIST_ROW_HEIGHT);
    scrollTo((now) => clamp(now, Math.max(0, index + 1 - rows), index));
  }, []);

  return {
    ref,
    count,
    top,
    maxTop,
    page,
    indexes: Array.from({ length }, (_, offset) => first + offset),
    scrollTo,
    scrollBy: (rows) => scrollTo((now) => clamp(clamp(now, 0, maxTop) + rows, 0, maxTop)),
    reveal,
  };
}

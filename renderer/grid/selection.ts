import type { Span } from '../../protocol/view';
import { clamp } from '../scrolling/clamp';

export interface Spot {
  row: number;
  /** Among the columns shown. */
  position: number;
}

/** The anchor is the active cell; the head is the corner that Shift and dragging move. */
export interface Selection {
  anchor: Spot;
  head: Spot;
}

function between(one: number, other: number): Span {
  return { start: Math.min(one, other), count: Math.abs(one - other) + 1 };
}

export function selectedRows({ anchor, head }: Selection): Span {
  return between(anchor.row, head.row);
}

export function selectedPositions({ anchor, head }: Selection): Span {
  return between(anchor.position, head.position);
}

export function contains({ start, count }: Span, index: number): boolean {
  return index >= start && index < start + count;
}

export function isSelected(selection: Selection, { row, position }: Spot): boolean {
  return contains(selectedRows(selection), row) && contains(selectedPositions(selection), position);
}

export function clampSpot({ row, position }: Spot, last: Spot): Spot {
  return { row: clamp(row, 0, last.row), position: clamp(position, 0, last.position) };
}

/** The first block or point of a region reference into one or two dimensions. */
export function regionSelection(region: string, lastPosition: number): Selection | undefined {
  const ranges = /^[[(]([\d:,]+)[\])]/.exec(region)?.[1]?.split(',') ?? [];
  const [rows, positions = [0, lastPosition]] = ranges.map((range): [number, number] => {
    const [first = 0, end = first + 1] = range.split(':').map(Number);
    return [first, end - 1];
  });
  if (!rows || ranges.length > 2) return undefined;

  return {
    anchor: { row: rows[0], position: positions[0] },
    head: { row: rows[1], position: positions[1] },
  };
}

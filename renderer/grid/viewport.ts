import { clamp } from '../scrolling/clamp';
import { HEADER_HEIGHT, ROW_HEIGHT, SCROLLBAR_SIZE } from './metrics';
import type { Spot } from './selection';

/** The index scrolls with the rest where it would leave too little room. */
const MAX_FROZEN_SHARE = 0.6;

export interface RowWindow {
  top: number;
  maxTop: number;
  /** The rows that fit whole. */
  page: number;
  /** The rows drawn, of which the last may be cut off. */
  count: number;
}

export interface ColumnSlot {
  position: number;
  x: number;
  width: number;
}

export interface ColumnWindow {
  frozen: number;
  left: number;
  maxLeft: number;
  slots: ColumnSlot[];
}

export function rowWindow(
  rowCount: number,
  height: number,
  scrolled: number,
  inSight?: Spot,
): RowWindow {
  const room = height - HEADER_HEIGHT;
  const page = Math.max(1, Math.floor((room - SCROLLBAR_SIZE) / ROW_HEIGHT));
  const maxTop = Math.max(0, rowCount - page);

  const wanted = inSight ? clamp(scrolled, inSight.row - page + 1, inSight.row) : scrolled;
  const top = clamp(Math.floor(wanted), 0, maxTop);
  return { top, maxTop, page, count: clamp(Math.ceil(room / ROW_HEIGHT), 0, rowCount - top) };
}

interface Columns {
  count: number;
  indexColumns: number;
  gutter: number;
  widthAt: (position: number) => number;
}

export function columnWindow(
  { count, indexColumns, gutter, widthAt }: Columns,
  width: number,
  scrolled: number,
  inSight?: Spot,
): ColumnWindow {
  const slots: ColumnSlot[] = [];
  let x = gutter;
  const place = (position: number): void => {
    const slot = { position, x, width: widthAt(position) };
    slots.push(slot);
    x += slot.width;
  };

  while (slots.length < Math.min(indexColumns, count)) {
    if (x + widthAt(slots.length) > width * MAX_FROZEN_SHARE) break;
    place(slots.length);
  }
  const frozen = slots.length;
  const room = width - x - SCROLLBAR_SIZE;

  function leftEndingAt(last: number): number {
    let first = last;
    for (let used = widthAt(last); first > frozen; first--) {
      used += widthAt(first - 1);
      if (used > room) break;
    }
    return first;
  }

  const maxLeft = count > frozen ? leftEndingAt(count - 1) : frozen;
  let left = clamp(Math.floor(scrolled), frozen, maxLeft);
  if (inSight && inSight.position >= frozen) {
    left = clamp(left, leftEndingAt(inSight.position), inSight.position);
  }

  for (let position = left; position < count && x < width; position++) place(position);
  return { frozen, left, maxLeft, slots };
}

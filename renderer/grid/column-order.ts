import type { Span } from '../../protocol/view';

/**
 * The table's columns in the order shown, as runs of neighbours, since an array may have billions.
 * A *position* counts the columns shown; a *column* counts those of the table.
 */
export type ColumnOrder = Span[];

export function shownCount(order: ColumnOrder): number {
  return order.reduce((sum, { count }) => sum + count, 0);
}

/** The columns at the positions from `from` up to `to`, which is left out. */
export function sliceOrder(order: ColumnOrder, from: number, to = Infinity): ColumnOrder {
  const slice: Span[] = [];
  let position = 0;
  for (const { start, count } of order) {
    const skipped = Math.max(0, from - position);
    const taken = Math.min(count, to - position) - skipped;
    if (taken > 0) slice.push({ start: start + skipped, count: taken });
    position += count;
  }
  return slice;
}

export function columnAt(order: ColumnOrder, position: number): number {
  return sliceOrder(order, position, position + 1)[0]?.start ?? 0;
}

export function positionOf(order: ColumnOrder, column: number): number | undefined {
  let position = 0;
  for (const { start, count } of order) {
    if (column >= start && column < start + count) return position + column - start;
    position += count;
  }
  return undefined;
}

export function hidePositions(order: ColumnOrder, { start, count }: Span): ColumnOrder {
  return [...sliceOrder(order, 0, start), ...sliceOrder(order, start + count)];
}

export function movePosition(order: ColumnOrder, from: number, to: number): ColumnOrder {
  const rest = hidePositions(order, { start: from, count: 1 });
  return [
    ...sliceOrder(rest, 0, to),
    ...sliceOrder(order, from, from + 1),
    ...sliceOrder(rest, to),
  ];
}

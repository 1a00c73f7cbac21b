import { normalPath } from '../../../protocol/path';
import type { Block, Span, View } from '../../../protocol/view';
import type { Step } from '../document/history';
import { JoinedTable } from '../tables/joined-table';
import { positionsIn } from '../tables/spans';
import type { Table } from '../tables/table';

function overlap(a: Span, b: Span): Span {
  const start = Math.max(a.start, b.start);
  return { start, count: Math.max(0, Math.min(a.start + a.count, b.start + b.count) - start) };
}

function wasMadeIn({ edit, paths }: Step, view: View, table: Table): boolean {
  const own = ('view' in edit ? edit.view : undefined) ?? { mode: 'auto' };
  const planeOf = ({ plane }: Partial<View>): string =>
    JSON.stringify(plane ?? table.description.plane);
  return (
    paths[0] === normalPath(view.path) && own.mode === view.mode && planeOf(own) === planeOf(view)
  );
}

/** The cells of a block that have unsaved edits. Once cells have moved, earlier marks are dropped. */
export function editedCells(
  table: Table,
  view: View,
  unsaved: Step[],
  {
    rows,
    columns,
    rowNumbers,
  }: { rows: Span; columns: Span; rowNumbers: Float64Array | undefined },
): Block['edited'] {
  if (view.result !== undefined) return [];
  if (table instanceof JoinedTable) {
    return positionsIn(columns).flatMap((column) => {
      const { table: own, path, position: start } = table.origin(column);
      const ownView = own === table.origin(0).table ? view : { path, mode: 'auto' as const };
      return editedCells(own, ownView, unsaved, {
        rows,
        columns: { start, count: 1 },
        rowNumbers,
      }).map(({ row }) => ({ row, column }));
    });
  }

  const lastMove = unsaved.findLastIndex(
    ({ movesCells, paths }) => movesCells && paths.includes(normalPath(view.path)),
  );
  const isIn = (position: number, { start, count }: Span): boolean =>
    position >= start && position < start + count;
  const shownIn = (span: Span): number[] =>
    rowNumbers
      ? positionsIn(rows).filter((_, at) => isIn(rowNumbers[at] ?? -1, span))
      : positionsIn(overlap(span, rows));

  return unsaved.slice(Math.max(0, lastMove)).flatMap((step) => {
    const { cells = [], area } = step;
    if (table.cellsStoredAt && cells.length > 0) {
      return cells
        .flatMap((cell) => table.cellsStoredAt?.(cell) ?? [])
        .filter(({ column }) => isIn(column, columns))
        .flatMap(({ row: start, column }) =>
          shownIn({ start, count: 1 }).map((row) => ({ row, column })),
        );
    }
    if (!area || !wasMadeIn(step, view, table)) return [];

    const across = area.columns.filter((column) => isIn(column, columns));
    return area.rows.flatMap(shownIn).flatMap((row) => across.map((column) => ({ row, column })));
  });
}

import { create } from 'zustand';

import type { Column } from '../../protocol/column';
import type { TableDescription, View } from '../../protocol/view';
import type { RowQuery } from '../filter/row-query';
import type { Size } from '../scrolling/use-size';
import type { Tab } from '../tabs/tabs';
import type { Blocks, Cell } from './blocks';
import type { ColumnMemory } from './column-memory';
import { columnAt, shownCount, type ColumnOrder } from './column-order';
import { formatOf } from './formats';
import type { GridState, GridStore } from './grid-state';
import { widthFor } from './metrics';
import { clampSpot, type Selection, type Spot } from './selection';
import {
  columnWindow,
  rowWindow,
  type ColumnSlot,
  type ColumnWindow,
  type RowWindow,
} from './viewport';

export interface SheetSource {
  /** Tells this grid from every other, also as the owner of a draft. */
  id: string;
  tab: Tab;
  view: View;
  /** With the rows that are shown. */
  table: TableDescription;
  /** How many there are without the filter. */
  tableRows: number;
  query: RowQuery;
  store: GridStore;
  blocks: Blocks;
  memory: ColumnMemory;
  size: Size;
}

export interface ShownColumn extends ColumnSlot {
  column: number;
  header: Column | undefined;
  /** From the top row on; `undefined` while loading. */
  cells: (Cell | undefined)[];
}

/** A grid at one moment: what is on screen, and where. */
export interface Sheet extends SheetSource, Omit<ColumnWindow, 'slots'> {
  state: GridState;
  order: ColumnOrder;
  last: Spot;
  selection: Selection;
  rows: RowWindow;
  gutter: number;
  /** Of the rows on screen, in their table. */
  rowNumbers: (number | undefined)[];
  columns: ShownColumn[];
  active: {
    column: number;
    header: Column | undefined;
    cell: Cell | undefined;
    rowNumber: number | undefined;
  };
}

/** The grid in front, for commands and the status bar. */
export const useActiveSheet = create<{ sheet: Sheet | undefined }>(() => ({ sheet: undefined }));

export function layOutSheet(source: SheetSource, state: GridState): Sheet {
  const { table, blocks, memory, size } = source;
  const { rowCount, columnCount, indexColumns } = table;

  const arranged = state.arrangement?.columnCount === columnCount ? state.arrangement : undefined;
  const order = arranged?.order ?? [{ start: 0, count: columnCount }];
  const count = shownCount(order);
  const last = { row: rowCount - 1, position: count - 1 };

  const { anchor, head } = state.selection;
  const selection = { anchor: clampSpot(anchor, last), head: clampSpot(head, last) };
  const inSight = state.follow && selection[state.follow];
  const rows = rowWindow(rowCount, size.height, state.top, inSight);
  const largest = source.view.selection
    ? source.tableRows
    : Math.min(last.row, rows.top + rows.count);
  const gutter = widthFor(Math.max(2, String(largest).length));

  function widthAt(position: number): number {
    const column = columnAt(order, position);
    const format = formatOf(state.formats, column);
    for (const row of [rows.top, rows.top + Math.max(0, rows.count - 1)]) {
      const strip = blocks.strip(row, column, format);
      if (strip) memory.learn(column, format, strip);
    }
    return state.widths.get(column) ?? memory.width(column);
  }

  function read(position: number, top: number, length: number) {
    const column = columnAt(order, position);
    const cells = blocks.cells(top, length, column, formatOf(state.formats, column));
    return { column, cells, header: memory.header(column) };
  }

  const across = { count, indexColumns, gutter, widthAt };
  const { slots, ...scroll } = columnWindow(across, size.width, state.left, inSight);
  const columns = slots.map((slot) => ({ ...slot, ...read(slot.position, rows.top, rows.count) }));

  const { cells, ...activeColumn } = read(selection.anchor.position, selection.anchor.row, 1);
  const active = {
    ...activeColumn,
    cell: cells[0],
    rowNumber: blocks.rowNumber(selection.anchor.row, activeColumn.column),
  };
  const rowNumbers = Array.from({ length: rows.count }, (_, offset) =>
    blocks.rowNumber(rows.top + offset, columns[0]?.column ?? 0),
  );
  return {
    ...source,
    ...scroll,
    state,
    order,
    last,
    selection,
    rows,
    gutter,
    rowNumbers,
    columns,
    active,
  };
}

/** The sheet with the latest state, for a handler that may run before the next render. */
export function refreshed(sheet: Sheet): Sheet {
  const state = sheet.store.getState();
  return state === sheet.state ? sheet : layOutSheet(sheet, state);
}

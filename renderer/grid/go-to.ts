import { Fault } from '../../protocol/fault';
import { grouped } from '../../protocol/quantities';
import { prompt } from '../dialogs/dialogs';
import { ask } from '../engine/connection';
import { wholeNumber } from '../text/whole-number';
import { columnNames } from './column-names';
import { positionOf } from './column-order';
import { focusGrid } from './grid';
import { jumpToRow, moveTo } from './movement';
import type { Sheet } from './sheet';

export function goToRow(sheet: Sheet): Promise<void> {
  const last = sheet.tableRows - 1;

  // The dialog hands the focus back to where it finds it.
  focusGrid();
  return prompt({
    title: 'Go to row',
    label: `Row from 0 to ${grouped(last)}, or -1 for the last`,
    action: 'Go',
    async submit(text) {
      const typed = wholeNumber(text, text.trim().startsWith('-') ? -last - 1 : 0, last);
      const { tab, view, table } = sheet;
      const isPosition = typed < 0 || view.selection === undefined;
      const { row } = isPosition
        ? { row: typed }
        : await ask('findRow', { document: tab.document, view, row: typed });
      jumpToRow(sheet, row < 0 ? table.rowCount + row : row);
    },
  });
}

async function findColumn(sheet: Sheet, text: string): Promise<number> {
  const named = (await columnNames(sheet)).indexOf(text);
  if (named >= 0) return named;

  if (/^[\d\s,_]+$/.test(text)) return wholeNumber(text, 0, sheet.table.columnCount - 1);
  throw new Fault(`There is no column named "${text}"`);
}

export function goToColumn(sheet: Sheet): Promise<void> {
  focusGrid();
  return prompt({
    title: 'Go to column',
    label: `Name, or number from 0 to ${grouped(sheet.table.columnCount - 1)}`,
    action: 'Go',
    async submit(text) {
      const position = positionOf(sheet.order, await findColumn(sheet, text));
      if (position === undefined) throw new Fault('That column is hidden');
      moveTo(sheet, { row: sheet.selection.anchor.row, position });
    },
  });
}

import { Fault } from '../../protocol/fault';
import { prompt } from '../dialogs/dialogs';
import { grouped } from '../text/quantities';
import { wholeNumber } from '../text/whole-number';
import { columnNames } from './column-names';
import { positionOf } from './column-order';
import { focusGrid } from './grid';
import { jumpTo, moveTo } from './movement';
import type { Sheet } from './sheet';

export function goToRow(sheet: Sheet): Promise<void> {
  const { row: last } = sheet.last;

  // The dialog hands the focus back to where it finds it.
  focusGrid();
  return prompt({
    title: 'Go to row',
    label: `Row from 0 to ${grouped(last)}, or -1 for the last`,
    action: 'Go',
    submit(text) {
      const row = wholeNumber(text, text.trim().startsWith('-') ? -last - 1 : 0, last);
      const spot = { ...sheet.selection.anchor, row: row < 0 ? last + 1 + row : row };
      jumpTo(sheet, { anchor: spot, head: spot });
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

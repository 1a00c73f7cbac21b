import type { EditOf } from '../../../protocol/edit';
import { briefJson } from '../../../protocol/json';
import type { Input } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { openTable } from '../tables/open-table';
import { asTyped, counted, positionOf, rowsBetween, viewOf } from './cells/in-view';
import { writeColumn } from './cells/write-column';

export async function fill(edit: EditOf<'fill'>, transaction: Transaction): Promise<Outcome> {
  const view = viewOf(edit);
  const table = await openTable(transaction.content, view);
  const rows = rowsBetween(table.description.rowCount, edit.start, edit.stop);
  const columns = edit.columns.map((column) => positionOf(table, column));

  for (const position of columns) {
    const value = asTyped(table, position, edit.value, edit.typed);
    await writeColumn(transaction, view, position, {
      rows,
      read: ({ count }) => Promise.resolve(new Array<Input>(count).fill(value)),
    });
  }
  return {
    description: `Fill ${counted(rows.count * columns.length, 'cell')} with ${briefJson(edit.value)}`,
    paths: [view.path],
    area: { rows: [rows], columns },
  };
}

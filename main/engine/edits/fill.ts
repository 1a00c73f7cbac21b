import type { EditOf } from '../../../protocol/edit';
import { briefJson } from '../../../protocol/json';
import { counted } from '../../../protocol/quantities';
import type { Input } from '../../../protocol/value';
import type { Span } from '../../../protocol/view';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { openTable } from '../tables/open-table';
import { asTyped, ChangedRows, positionOf, viewOf } from './cells/in-view';
import { scattered, writeColumn } from './cells/write-column';
import { withChosenRows } from './rows/chosen-rows';

export async function fill(edit: EditOf<'fill'>, transaction: Transaction): Promise<Outcome> {
  const view = viewOf(edit);
  const table = await openTable(transaction.content, view);
  const columns = edit.columns.map((column) => positionOf(table, column));

  const { spans, count } = await withChosenRows(table, edit, transaction.job, async (rows) => {
    for (const position of columns) {
      const value = asTyped(table, position, edit.value, edit.typed);
      const read = (batch: Span): Promise<Input[]> =>
        Promise.resolve(new Array<Input>(batch.count).fill(value));
      await writeColumn(
        transaction,
        view,
        position,
        'start' in rows ? { rows, read } : scattered(rows, () => value),
      );
    }
    return ChangedRows.of(rows);
  });
  return {
    description: `Fill ${counted(count * columns.length, 'cell')} with ${briefJson(edit.value)}${edit.where ? ` where ${edit.where}` : ''}`,
    paths: [view.path],
    area: { rows: spans, columns },
  };
}

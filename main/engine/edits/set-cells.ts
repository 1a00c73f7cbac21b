import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { counted } from '../../../protocol/quantities';
import type { Input } from '../../../protocol/value';
import type { View } from '../../../protocol/view';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { openTable } from '../tables/open-table';
import { asTyped, ChangedRows, positionOf, viewOf } from './cells/in-view';
import { listed, scattered, writeColumn } from './cells/write-column';
import { insertRows } from './insert-rows';
import { withChosenRows } from './rows/chosen-rows';

/** Adds the rows that the block needs past the end. */
async function makeRoom(
  row: number,
  count: number,
  view: View,
  transaction: Transaction,
): Promise<Outcome | undefined> {
  const { rowCount, plane } = (await openTable(transaction.content, view)).description;
  const missing = row + count - rowCount;
  if (missing <= 0 || row > rowCount || (plane?.rowAxis ?? 0) !== 0) return undefined;

  const rows = Array.from({ length: missing }, () => new Map<string, Input>());
  return insertRows({ op: 'appendRows', path: view.path, rows }, transaction);
}

export async function setCells(
  edit: EditOf<'setCells'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { at, values, row = at?.[0] } = edit;
  if (row === undefined) throw new Fault('setCells needs "row" or "at"');
  if (at && (edit.row !== undefined || edit.append))
    throw new Fault('"at" goes without "row" and "append"');

  const lines = new Map(at?.map((number, line) => [number, line]));
  if (at && (lines.size !== at.length || at.length !== values.length))
    throw new Fault('"at" must name another row for each line of "values"');

  const view = viewOf(edit);
  const appended = edit.append ? await makeRoom(row, values.length, view, transaction) : undefined;
  const table = await openTable(transaction.content, view);
  const columns = edit.columns.map((column) => positionOf(table, column));

  const uneven = values.findIndex((line) => line.length !== columns.length);
  if (uneven >= 0)
    throw new Fault(
      `the values for row ${at?.[uneven] ?? row + uneven} are not one for each of the ${columns.length} columns`,
    );

  const choice = at ? { at } : { start: row, stop: row + values.length };
  const { spans } = await withChosenRows(table, choice, transaction.job, async (rows) => {
    for (const [across, position] of columns.entries()) {
      const down = values.map((line) => asTyped(table, position, line[across] ?? null, edit.typed));
      const changes =
        'start' in rows
          ? listed(row, down)
          : scattered(rows, (number) => down[lines.get(number) ?? -1]);
      await writeColumn(transaction, view, position, changes);
    }
    return ChangedRows.of(rows);
  });
  return {
    description: `Set ${counted(values.length * columns.length, 'cell')} from row ${row}${appended ? `. ${appended.description}` : ''}`,
    paths: appended?.paths ?? [view.path],
    area: { rows: spans, columns },
  };
}

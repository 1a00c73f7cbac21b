import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Input } from '../../../protocol/value';
import type { View } from '../../../protocol/view';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { openTable } from '../tables/open-table';
import { asTyped, counted, positionOf, rowsBetween, viewOf } from './cells/in-view';
import { listed, writeColumn } from './cells/write-column';
import { insertRows } from './insert-rows';

/** Adds the rows that the block needs past the end. */
async function makeRoom(
  { row, values }: EditOf<'setCells'>,
  view: View,
  transaction: Transaction,
): Promise<Outcome | undefined> {
  const { rowCount, plane } = (await openTable(transaction.content, view)).description;
  const missing = row + values.length - rowCount;
  if (missing <= 0 || row > rowCount || (plane?.rowAxis ?? 0) !== 0) return undefined;

  const rows = Array.from({ length: missing }, () => new Map<string, Input>());
  return insertRows({ op: 'appendRows', path: view.path, rows }, transaction);
}

export async function setCells(
  edit: EditOf<'setCells'>,
  transaction: Transaction,
): Promise<Outcome> {
  const view = viewOf(edit);
  const appended = edit.append ? await makeRoom(edit, view, transaction) : undefined;

  const table = await openTable(transaction.content, view);
  const { row, values } = edit;
  const rows = rowsBetween(table.description.rowCount, row, row + values.length);
  const columns = edit.columns.map((column) => positionOf(table, column));

  const uneven = values.findIndex((line) => line.length !== columns.length);
  if (uneven >= 0)
    throw new Fault(
      `the values for row ${row + uneven} are not one for each of the ${columns.length} columns`,
    );

  for (const [at, position] of columns.entries()) {
    const down = values.map((line) => asTyped(table, position, line[at] ?? null, edit.typed));
    await writeColumn(transaction, view, position, listed(row, down));
  }
  return {
    description: `Set ${counted(rows.count * columns.length, 'cell')} from row ${row}${appended ? `. ${appended.description}` : ''}`,
    paths: appended?.paths ?? [view.path],
    area: { rows: [rows], columns },
  };
}

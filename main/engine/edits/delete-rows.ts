import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { filter } from '../query/expression';
import { counted, rowsBetween } from './cells/in-view';
import { batches } from './columns/new-values';
import { Splice } from './datasets/splice';
import { alsoIn, tablesSharingRows } from './rows/row-sets';

/** With a filter and a range, the rows in the range that match. */
export async function deleteRows(
  { path, where, start, stop }: EditOf<'deleteRows'>,
  transaction: Transaction,
): Promise<Outcome> {
  if ((where ?? start ?? stop) === undefined)
    throw new Fault('give "where", "start" or "stop"; "start":0 deletes every row');

  const tables = await tablesSharingRows(transaction, path);
  const [{ table }] = tables;
  const { rowCount } = table.description;
  const range = rowsBetween(rowCount, start, stop);

  async function* matches(source: string): AsyncGenerator<[number, Uint8Array]> {
    const test = filter(table, source);
    for await (const rows of batches(range, transaction.job)) yield [rows.start, await test(rows)];
  }
  const splice =
    where === undefined
      ? Splice.deleting(rowCount, range)
      : await Splice.deletingWhere(rowCount, matches(where));

  const count = rowCount - splice.newCount;
  for (const { editor } of count > 0 ? tables : []) await editor.spliceRows(splice);
  return {
    description: `Delete ${counted(count, 'row')} ${where === undefined ? `from row ${range.start}` : `where ${where}`}${alsoIn(tables)}`,
    paths: tables.map(({ object }) => object.path),
    movesCells: true,
  };
}

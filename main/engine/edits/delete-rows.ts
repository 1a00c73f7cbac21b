import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { counted } from '../../../protocol/quantities';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ROWS_A_BATCH } from './columns/new-values';
import { Splice } from './datasets/splice';
import { withChosenRows } from './rows/chosen-rows';
import { alsoIn, tablesSharingRows } from './rows/row-sets';

export async function deleteRows(
  edit: EditOf<'deleteRows'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { path, where, start, stop, at } = edit;
  if ((where ?? start ?? stop ?? at) === undefined)
    throw new Fault('give "where", "start" or "stop"; "start":0 deletes every row');

  const tables = await tablesSharingRows(transaction, path);
  const [{ table }] = tables;
  const { rowCount } = table.description;
  const splice = await withChosenRows(table, edit, transaction.job, (rows) =>
    Promise.resolve(
      'start' in rows
        ? Splice.deleting(rowCount, rows)
        : Splice.deletingListed(rowCount, rows.batches(ROWS_A_BATCH)),
    ),
  );

  const count = rowCount - splice.newCount;
  for (const { editor } of count > 0 ? tables : []) await editor.spliceRows(splice);
  return {
    description: `Delete ${counted(count, 'row')} ${where === undefined ? `from row ${splice.first}` : `where ${where}`}${alsoIn(tables)}`,
    paths: tables.map(({ object }) => object.path),
    movesCells: true,
  };
}

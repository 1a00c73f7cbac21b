import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ColumnPlan } from './columns/column-plan';

export async function dropColumn(
  { path, column }: EditOf<'dropColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const plan = await ColumnPlan.of(transaction, path);
  const dropped = plan.findPlain(column);

  plan.columns = plan.columns.filter((other) => other !== dropped);
  if (plan.columns.length === plan.table.description.indexColumns)
    throw new Fault('it is the only column; delete the table instead');
  return plan.apply(`Drop column ${column}`, { movesCells: true });
}

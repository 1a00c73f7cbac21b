import type { EditOf } from '../../../protocol/edit';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ColumnPlan } from './columns/column-plan';

export async function renameColumn(
  { path, column, to }: EditOf<'renameColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const plan = await ColumnPlan.of(transaction, path);
  const renamed = plan.find(column);
  plan.requireFree(to);

  renamed.name = to;
  return plan.apply(`Rename column ${column} to ${to}`);
}

import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ColumnPlan } from './columns/column-plan';

/** The named columns come first, after any index. The others follow in the order that they had. */
export async function reorderColumns(
  { path, columns }: EditOf<'reorderColumns'>,
  transaction: Transaction,
): Promise<Outcome> {
  const plan = await ColumnPlan.of(transaction, path);
  const named = columns.map((name) => plan.fieldAround(name) ?? plan.find(name));
  if (new Set(columns).size < columns.length) throw new Fault('a column is named twice');

  const index = plan.columns.slice(0, plan.table.description.indexColumns);
  plan.columns = [...new Set([...index, ...named, ...plan.columns])];
  return plan.apply(
    `Reorder columns: ${columns.slice(0, 12).join(', ')}${columns.length > 12 ? ', …' : ''}`,
    { movesCells: true },
  );
}

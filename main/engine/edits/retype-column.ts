import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { readColumn } from './cells/in-view';
import { ColumnPlan } from './columns/column-plan';
import { formLabel, parseForm } from './columns/form';
import { NewValues, type Values } from './columns/new-values';

export async function retypeColumn(
  edit: EditOf<'retypeColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const plan = await ColumnPlan.of(transaction, edit.path);
  const { table } = plan;
  const column = plan.findPlain(edit.column);

  const [position] = table.findColumns(edit.column);
  if (position === undefined)
    throw new Fault(
      `${JSON.stringify(edit.column)} has several parts, and cannot become one value`,
    );

  const { type, label } = table.column(position);
  const form = parseForm(edit.type);
  const old: Values = { type, read: (rows) => readColumn(table, position, rows) };

  column.values = new NewValues(form, old, table.description.rowCount, transaction.job);
  return plan.apply(`Change the type of column ${edit.column}: ${label} → ${formLabel(form)}`);
}

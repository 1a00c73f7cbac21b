import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { baseName } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ColumnPlan } from './columns/column-plan';
import { changeType } from './convert';
import { widened } from './editors/compound';

/** A dataset that is all text is widened whole. */
export async function widenColumn(
  { path, column, width }: EditOf<'widenColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const object = await transaction.content.object(path);
  if (object.kind === 'dataset' && object.type.class === 'string') {
    await changeType(transaction, object, widened(object.type, width));
    return { description: `Widen ${baseName(path)} to ${width} bytes`, paths: [object.path] };
  }

  const plan = await ColumnPlan.of(transaction, path);
  if (column === undefined) throw new Fault('"column" is needed');
  plan.find(column).width = width;
  return plan.apply(`Widen column ${column} to ${width} bytes`);
}

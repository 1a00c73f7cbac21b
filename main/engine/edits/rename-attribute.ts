import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { attributeEdit, existing } from './attributes/attribute-edit';

export function renameAttribute(
  edit: EditOf<'renameAttribute'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { name, to } = edit;
  const { writer } = transaction;

  return attributeEdit(transaction, edit, async (path, old) => {
    existing(old);
    if ((await writer.attributeNames(path)).includes(to))
      throw new Fault(`there is already an attribute ${JSON.stringify(to)}`);

    await writer.change(path, { kind: 'renameAttribute', name, to });
    return `Rename attribute ${name} to ${to}`;
  });
}

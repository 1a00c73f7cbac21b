import type { EditOf } from '../../../protocol/edit';
import { briefJson } from '../../../protocol/json';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { decodeAll } from '../hdf5/values/decode';
import { attributeEdit, existing } from './attributes/attribute-edit';

export function deleteAttribute(
  edit: EditOf<'deleteAttribute'>,
  transaction: Transaction,
): Promise<Outcome> {
  return attributeEdit(transaction, edit, async (path, old) => {
    const { elements, shape } = existing(old);
    await transaction.writer.change(path, { kind: 'deleteAttribute', name: edit.name });
    return `Delete attribute ${edit.name}: ${briefJson(decodeAll(elements, shape))}`;
  });
}

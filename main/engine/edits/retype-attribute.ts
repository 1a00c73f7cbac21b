import type { EditOf } from '../../../protocol/edit';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { parseType, typeLabel } from '../hdf5/type-name';
import { attributeEdit, existing } from './attributes/attribute-edit';
import { writeAttribute } from './attributes/write-attribute';
import { convertElements } from './columns/convert-elements';

export function retypeAttribute(
  edit: EditOf<'retypeAttribute'>,
  transaction: Transaction,
): Promise<Outcome> {
  return attributeEdit(transaction, edit, async (path, old) => {
    const { elements, shape } = existing(old);
    const type = parseType(edit.type);
    await writeAttribute(
      transaction,
      path,
      edit.name,
      type,
      shape,
      convertElements(elements, type, (at) => `item ${at}`),
    );
    return `Change the type of attribute ${edit.name}: ${typeLabel(elements.type)} → ${typeLabel(type)}`;
  });
}

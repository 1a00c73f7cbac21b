import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import type { Hdf5Object } from '../../hdf5/object';
import { layoutOf, tableOf } from '../../tables/open-table';
import type { Table } from '../../tables/table';
import { columnGroup } from '../../tables/vaex/layout';
import { requireOwn } from '../writable';
import { CompoundEditor } from './compound';
import type { TableEditor } from './editor';
import { PandasFixedEditor } from './pandas/fixed';
import { PandasTableEditor } from './pandas/table';
import { VaexEditor } from './vaex/table';

export async function editorOf(
  transaction: Transaction,
  object: Hdf5Object,
): Promise<TableEditor | undefined> {
  requireOwn(object);
  const layout = (await layoutOf(object))?.name;

  if (object.kind === 'dataset') {
    const isPyTables = layout?.startsWith('PyTables') ?? false;
    return layout === undefined || isPyTables
      ? new CompoundEditor(transaction, object, isPyTables)
      : undefined;
  }
  if (object.kind !== 'group') return undefined;

  switch (layout) {
    case 'pandas table':
    case 'pandas series table':
      return new PandasTableEditor(transaction, object);
    case 'pandas fixed frame':
    case 'pandas fixed series':
      return new PandasFixedEditor(transaction, object, layout.endsWith('series'));
    case 'vaex table':
      return new VaexEditor(transaction, (await columnGroup(object)) ?? object);
    default:
      return undefined;
  }
}

export interface EditableTable {
  object: Hdf5Object;
  table: Table;
  editor: TableEditor;
}

/** A table whose rows and columns can change, or the reason why they cannot. */
export async function editableTable(
  transaction: Transaction,
  path: string,
): Promise<EditableTable> {
  const object = await transaction.content.object(path);
  const [table, editor] = [await tableOf(object), await editorOf(transaction, object)];

  const { layout, layoutError } = table.description;
  if (layoutError) throw new Fault(layoutError);
  if (!editor)
    throw new Fault(`the rows and columns of a ${layout} cannot be changed, only its values`);
  return { object, table, editor };
}

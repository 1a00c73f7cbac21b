import { typedInput } from '../../../../protocol/cell';
import type { EditOf } from '../../../../protocol/edit';
import { Fault } from '../../../../protocol/fault';
import type { Params } from '../../../../protocol/requests';
import type { Content } from '../../hdf5/content';
import { ArrayTable } from '../../tables/array-table';
import { openTable } from '../../tables/open-table';

/** The command that text typed over a cell stands for. */
export async function cellCommand(
  content: Content,
  { view, row, column, text }: Params<'setCell'>,
): Promise<EditOf<'set' | 'setCells'>> {
  const table = await openTable(content, view);
  const { rowCount, columnCount, axes } = table.description;
  if (row >= rowCount || column >= columnCount) throw new Fault('that cell lies outside the table');

  const { name, type } = table.column(column);
  const value = typedInput(text, type.kind);

  // A row and a column mean something to a script only in the view that an object opens in.
  const isPlainView = view.mode === 'auto' && !axes && table.findColumns(name).length === 1;
  if (isPlainView && !(table instanceof ArrayTable)) {
    return { op: 'set', path: view.path, row, column: name, value };
  }

  const [write, another] = (await table.planWrite?.(row, column, value).catch(() => [])) ?? [];
  if (!write || write.as || another) {
    const { path, ...within } = view;
    return { op: 'setCells', path, view: within, row, columns: [column], values: [[value]] };
  }
  return {
    op: 'set',
    path: write.dataset.path,
    index: write.index,
    column: write.leaf,
    value: write.value,
  };
}

import { typedInput } from '../../../../protocol/cell';
import type { EditOf } from '../../../../protocol/edit';
import { Fault } from '../../../../protocol/fault';
import type { Params } from '../../../../protocol/requests';
import type { ObjectView } from '../../../../protocol/view';
import { rowsShown, type Shown } from '../../query/queries';
import { ArrayTable } from '../../tables/array-table';
import { GROUP_OF_COLUMNS } from '../../tables/group-columns';
import { JoinedTable } from '../../tables/joined-table';
import type { Table } from '../../tables/table';

/** The command that text typed over a cell stands for. */
export async function cellCommand(
  shown: Shown,
  params: Params<'setCell'>,
): Promise<EditOf<'set' | 'setCells'>> {
  const { path, mode, plane, result } = params.view;
  if (result !== undefined)
    throw new Fault("a query's result cannot be edited; save it as a table first");

  const { rowCount, columnCount } = rowsShown(shown).description;
  if (params.row >= rowCount || params.column >= columnCount)
    throw new Fault('that cell lies outside the table');
  const [row = params.row] =
    (await shown.kept?.selection.rows({ start: params.row, count: 1 })) ?? [];

  const { table } = shown;
  if (!(table instanceof JoinedTable))
    return commandIn(table, { path, mode, plane }, row, params.column, params.text);

  const origin = table.origin(params.column);
  const isFirst = origin.table === table.origin(0).table;
  const ownMode = origin.table.description.layout === GROUP_OF_COLUMNS ? 'columns' : 'auto';
  return commandIn(
    origin.table,
    isFirst ? { path, mode, plane } : { path: origin.path, mode: ownMode },
    row,
    origin.position,
    params.text,
  );
}

async function commandIn(
  table: Table,
  view: ObjectView,
  row: number,
  column: number,
  text: string,
): Promise<EditOf<'set' | 'setCells'>> {
  const { axes } = table.description;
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

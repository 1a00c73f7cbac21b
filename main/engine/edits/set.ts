import { cellValue } from '../../../protocol/cell';
import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { briefJson } from '../../../protocol/json';
import { baseName } from '../../../protocol/path';
import type { Value } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { columnNamed, openTable } from '../tables/open-table';
import type { CellMark, CellWrite, Table } from '../tables/table';
import { readColumn, viewOf } from './cells/in-view';
import { listed, writeColumn } from './cells/write-column';
import { readCell, writeStored } from './cells/write-stored';

function marksOf(writes: CellWrite[]): CellMark[] {
  return writes.map(({ dataset, index, leaf }) => ({ path: dataset.place.path, index, leaf }));
}

function described(words: string, before: Value, after: Value): string {
  return `Set ${words}: ${briefJson(before)} → ${briefJson(after)}`;
}

async function byIndex(
  { path, index = [], column, value }: EditOf<'set'>,
  transaction: Transaction,
): Promise<Outcome> {
  const dataset = await transaction.content.object(path);
  if (dataset.kind !== 'dataset')
    throw new Fault('it is not a dataset; a table takes "row" and "column"');

  const place = index.length === 0 ? '' : `[${index.join(', ')}]`;
  const inRow = index.length === 1 ? `in row ${index[0]}` : `of ${baseName(dataset.path)}${place}`;
  const words = column === undefined ? `${baseName(dataset.path)}${place}` : `${column} ${inRow}`;

  try {
    const cell = { dataset, index, leaf: column, value };
    const before = await readCell(cell);
    await writeStored(transaction, [cell]);
    return {
      description: described(words, before, await readCell(cell)),
      paths: [dataset.path],
      cells: marksOf([cell]),
    };
  } catch (error) {
    const inColumn = column === undefined ? '' : `, column ${JSON.stringify(column)}`;
    const fault = Fault.from(error);
    throw new Fault(fault.message, { ...fault.toData(), column }).at(
      `${dataset.path}${place}${inColumn}`,
    );
  }
}

async function byRow(edit: EditOf<'set'>, row: number, transaction: Transaction): Promise<Outcome> {
  const view = viewOf(edit);
  const table = await openTable(transaction.content, view);
  const { linksVersion } = transaction.content;
  const { rowCount, columnCount, axes } = table.description;
  if (edit.index) throw new Fault('give "row" or "index", not both');
  if (axes && axes.length > 2)
    throw new Fault(`an array of ${axes.length} dimensions takes "index"`);
  if (row >= rowCount) throw new Fault(`row ${row} is out of range: there are ${rowCount} rows`);
  if (edit.column === undefined && columnCount !== 1)
    throw new Fault('"column" is needed beside "row"');

  const position = edit.column === undefined ? 0 : columnNamed(table, edit.column);
  const { name, type } = table.column(position);
  const rows = { start: row, count: 1 };
  const read = async (from: Table): Promise<Value> =>
    cellValue(type, await readColumn(from, position, rows), 0);

  const before = await read(table);
  const writes = await writeColumn(transaction, view, position, listed(row, [edit.value]));

  // Opening a table takes longer than the edit, so the old one serves while its storage stands.
  const stands = writes.length > 0 && transaction.content.linksVersion === linksVersion;
  const after = stands ? await read(table).catch(() => undefined) : undefined;
  return {
    description: described(
      `${name} in row ${row}`,
      before,
      after ?? (await read(await openTable(transaction.content, view))),
    ),
    paths: [view.path],
    cells: marksOf(writes),
    area: { rows: [rows], columns: [position] },
  };
}

export function set(edit: EditOf<'set'>, transaction: Transaction): Promise<Outcome> {
  return edit.row === undefined ? byIndex(edit, transaction) : byRow(edit, edit.row, transaction);
}

import { cellValue } from '../../../protocol/cell';
import type { SetEdit } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { briefJson } from '../../../protocol/json';
import { baseName } from '../../../protocol/path';
import type { Value } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import type { Hdf5Object } from '../hdf5/object';
import { columnNamed, tableOf } from '../tables/open-table';
import type { CellWrite } from '../tables/table';
import { readCell, writeCell } from './write-cell';

/** The value that an edit aims at. */
interface Target {
  words: string;
  writes: CellWrite[];
  read(): Promise<Value>;
}

function byIndex(object: Hdf5Object, { index = [], column, value }: SetEdit): Target {
  if (object.kind !== 'dataset')
    throw new Fault('it is not a dataset; a table takes "row" and "column"');

  const cell = { dataset: object, index, leaf: column, value };
  const place = index.length === 0 ? '' : `[${index.join(', ')}]`;
  const inRow = index.length === 1 ? `in row ${index[0]}` : `of ${baseName(object.path)}${place}`;
  const words = column === undefined ? `${baseName(object.path)}${place}` : `${column} ${inRow}`;
  return { words, writes: [cell], read: () => readCell(cell) };
}

async function byRow(
  object: Hdf5Object,
  row: number,
  { column: name, value }: SetEdit,
): Promise<Target> {
  const table = await tableOf(object);
  const { rowCount, columnCount, layout, axes } = table.description;
  if (axes && axes.length > 2)
    throw new Fault(`an array of ${axes.length} dimensions takes "index"`);
  if (row >= rowCount) throw new Fault(`the row is out of range: there are ${rowCount} rows`);
  if (name === undefined && columnCount !== 1) throw new Fault('"column" is needed beside "row"');
  if (!table.planWrite)
    throw new Fault(`a ${layout} cannot be edited; Raw shows the stored values`);

  const position = name === undefined ? 0 : columnNamed(table, name);
  const column = table.column(position);
  const read = async (): Promise<Value> => {
    const [vector = { values: [] }] = await table.read({ start: row, count: 1 }, [position]);
    return cellValue(column.type, vector, 0);
  };
  return {
    words: `${column.name} in row ${row}`,
    writes: await table.planWrite(row, position, value),
    read,
  };
}

function placeOf({ path, row, index, column }: SetEdit): string {
  const position =
    row === undefined ? (index?.length ? `[${index.join(', ')}]` : '') : ` row ${row}`;
  return `${path}${position}${column === undefined ? '' : `, column ${JSON.stringify(column)}`}`;
}

export async function set(edit: SetEdit, transaction: Transaction): Promise<Outcome> {
  const object = await transaction.content.object(edit.path);

  try {
    if (edit.row !== undefined && edit.index) throw new Fault('give "row" or "index", not both');
    const target =
      edit.row === undefined ? byIndex(object, edit) : await byRow(object, edit.row, edit);

    const before = await target.read();
    for (const write of target.writes) await writeCell(transaction, write);
    const after = await target.read();

    return {
      description: `Set ${target.words}: ${briefJson(before)} → ${briefJson(after)}`,
      paths: [object.path],
      cells: target.writes.map(({ dataset, index, leaf }) => ({
        path: dataset.place.path,
        index,
        leaf,
      })),
    };
  } catch (error) {
    throw Fault.from(error).at(placeOf({ ...edit, path: object.path }));
  }
}

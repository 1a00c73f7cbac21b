import { Fault } from '../../../../protocol/fault';
import { brokenColumn, ColumnTable, type ColumnSource } from '../column-table';
import type { Table } from '../table';
import { asLists } from './lists';
import { lengthOf, readSpan, type LogicalArray } from './logical-array';
import { directAlong } from './shortcut';

export interface FrameColumn {
  name: string;
  open(): Promise<LogicalArray> | LogicalArray;
}

function sourceOf(name: string, array: LogicalArray): ColumnSource {
  return {
    column: { ...array.element, name },
    direct: directAlong(array, 0, [0]),
    categories: array.categories,
    read: ({ rows }) => readSpan(array, rows.start, rows.count),
    planWrite: (row, value) => array.planWrite(array.shape.length === 0 ? [] : [row], value),
  };
}

/** Arrays side by side. The first that opens sets the row count; one that differs is broken. */
export async function openFrame(
  layout: string,
  columns: FrameColumn[],
  indexColumns = 0,
): Promise<Table> {
  const sources: ColumnSource[] = [];
  const arrays: LogicalArray[] = [];
  let firstFault: Fault | undefined;

  for (const column of columns) {
    try {
      const array = asLists(await column.open());
      const [rows, expected] = [lengthOf(array), lengthOf(arrays[0] ?? array)];
      if (rows !== expected) throw new Fault(`it has ${rows} rows, but the table has ${expected}`);

      sources.push(sourceOf(column.name, array));
      arrays.push(array);
    } catch (error) {
      sources.push(brokenColumn(column.name, error));
      firstFault ??= Fault.from(error).at(`column ${JSON.stringify(column.name)}`);
    }
  }

  const [first] = arrays;
  if (!first && firstFault) throw firstFault;

  const rowCount = first ? lengthOf(first) : 0;
  const datasets = [...new Set(arrays.flatMap((array) => array.datasets))];
  return new ColumnTable({ layout, rowCount, columns: sources, indexColumns, datasets });
}

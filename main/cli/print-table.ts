import { cellValue } from '../../protocol/cell';
import { Fault } from '../../protocol/fault';
import { positionsIn, slices } from '../engine/tables/spans';
import type { Table } from '../engine/tables/table';
import { ROW_FORMATS, type RowFormat } from './row-formats';
import type { Terminal } from './terminal';

/** Each batch of sorted rows may touch every chunk of the file, so they are few and large. */
const CELLS_AT_ONCE = 2 ** 21;
const MAX_COLUMNS = 1_000_000;

export async function printTable(
  table: Table,
  chosen: number[] | undefined,
  format: RowFormat,
  terminal: Terminal,
): Promise<void> {
  const { rowCount, columnCount } = table.description;
  if (!chosen && columnCount > MAX_COLUMNS)
    throw new Fault(`over ${MAX_COLUMNS} columns cannot be printed; use --columns`);

  const positions = chosen ?? positionsIn({ start: 0, count: columnCount });
  const columns = positions.map((position) => table.column(position));
  const printer = await ROW_FORMATS[format](columns, terminal);

  for (const rows of slices(
    { start: 0, count: rowCount },
    Math.ceil(CELLS_AT_ONCE / Math.max(4, positions.length)),
  )) {
    const vectors = await table.read(rows, positions);
    for (let row = 0; row < rows.count; row++) {
      await printer.add(
        columns.map(({ type }, at) => cellValue(type, vectors[at] ?? { values: [] }, row)),
      );
    }
  }
  await printer.end();
}

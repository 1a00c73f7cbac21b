import { toInput } from '../../../protocol/cell';
import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { counted } from '../../../protocol/quantities';
import type { Input } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import type { Job } from '../jobs/job';
import { columnNamed, openTable } from '../tables/open-table';
import { columnNames, StoredWhole, type Table } from '../tables/table';
import { readColumn, viewOf } from './cells/in-view';
import { listed, writeColumn } from './cells/write-column';
import { batches } from './columns/new-values';
import { Splice } from './datasets/splice';
import type { EditableTable } from './editors/editor-of';
import { alsoIn, tablesSharingRows } from './rows/row-sets';

/** A plain index of integers counts on from its largest label, so that no label is there twice. */
export async function nextIndex(table: Table, job: Job): Promise<bigint | undefined> {
  const { indexColumns, rowCount } = table.description;
  if (indexColumns !== 1 || table.column(0).type.kind !== 'integer') return undefined;

  let largest: number | bigint = -1;
  for await (const rows of batches({ start: 0, count: rowCount }, job)) {
    for (const label of (await readColumn(table, 0, rows)).values as Iterable<number | bigint>) {
      if (label > largest) largest = label;
    }
  }
  return BigInt(largest) + 1n;
}

/** What a cell that a row leaves out gets. With `undefined` it stays zero, empty, or the fill value. */
async function gapIn(table: Table, row: number, position: number): Promise<Input | undefined> {
  const fits = await table.planWrite?.(row, position, null).then(
    (writes) => writes.every(({ value }) => value !== null),
    (error: unknown) => error instanceof StoredWhole,
  );
  if (fits) return null;

  const { kind } = table.column(position).type;
  return kind === 'float' ? 'NaN' : kind === 'time' ? null : undefined;
}

async function insertInto(
  transaction: Transaction,
  { object, table, editor }: EditableTable,
  start: number,
  rows: Map<string, Input>[],
): Promise<void> {
  const { content } = transaction;
  const view = viewOf(object);
  const isLabelled = rows.every((row) => row.has(table.column(0).name));
  const firstIndex = isLabelled ? undefined : await nextIndex(table, transaction.job);
  await editor.spliceRows(
    Splice.inserting(table.description.rowCount, { start, count: rows.length }),
  );

  for (const [position, name] of columnNames(table).entries()) {
    const isComplete = rows.every((row) => row.has(name));
    const gap =
      editor.hasGaps && !isComplete
        ? await gapIn(await openTable(content, view), start, position)
        : undefined;

    const values = rows.map((row, at) => {
      if (row.has(name)) return row.get(name);
      return position === 0 && firstIndex !== undefined ? toInput(firstIndex + BigInt(at)) : gap;
    });
    if (values.some((value) => value !== undefined))
      await writeColumn(transaction, view, position, listed(start, values));
  }
}

export async function insertRows(
  edit: EditOf<'insertRows' | 'appendRows'>,
  transaction: Transaction,
): Promise<Outcome> {
  const { rows } = edit;
  const tables = await tablesSharingRows(transaction, edit.path);
  const [{ table }] = tables;
  const { rowCount, columnCount } = table.description;

  const start = edit.op === 'insertRows' ? edit.row : rowCount;
  if (start > rowCount) throw new Fault(`row ${start} is out of range: there are ${rowCount} rows`);
  for (const name of new Set(rows.flatMap((row) => [...row.keys()]))) {
    columnNamed(
      tables.find((other) => other.table.findColumns(name).length > 0)?.table ?? table,
      name,
    );
  }

  for (const member of tables) await insertInto(transaction, member, start, rows);
  return {
    description: `${start === rowCount ? 'Append' : 'Insert'} ${counted(rows.length, 'row')} at row ${start}${alsoIn(tables)}`,
    paths: tables.map(({ object }) => object.path),
    area: {
      rows: [{ start, count: rows.length }],
      columns: Array.from({ length: Math.min(columnCount, 4096) }, (_, at) => at),
    },
    movesCells: start < rowCount,
  };
}

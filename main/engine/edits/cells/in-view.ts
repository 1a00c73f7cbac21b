/** What the edits of many cells share. */
import { typedInput } from '../../../../protocol/cell';
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { normalPath } from '../../../../protocol/path';
import type { Input } from '../../../../protocol/value';
import type { Span, View } from '../../../../protocol/view';
import type { Content } from '../../hdf5/content';
import type { RowList } from '../../query/row-list';
import { columnNamed, openTable } from '../../tables/open-table';
import type { Table } from '../../tables/table';

/** Past this many stretches of rows, further edited cells go unmarked. */
const MOST_SPANS = 10_000;

export function viewOf({
  path,
  view,
}: {
  path: string;
  view?: Omit<View, 'path'> | undefined;
}): View {
  return { mode: 'auto', ...view, path: normalPath(path) };
}

export function positionOf(table: Table, column: string | number): number {
  if (typeof column === 'string') return columnNamed(table, column);
  if (column < table.description.columnCount) return column;
  throw new Fault(`there is no column ${column}: the table has ${table.description.columnCount}`);
}

export function rowsBetween(total: number, start = 0, stop = total): Span {
  if (start <= stop && stop <= total) return { start, count: stop - start };
  throw new Fault(`rows ${start} to ${stop} do not lie within the table's ${total} rows`);
}

export function asTyped(
  table: Table,
  position: number,
  value: Input,
  typed: boolean | undefined,
): Input {
  return typed && typeof value === 'string'
    ? typedInput(value, table.column(position).type.kind)
    : value;
}

/** The table to read from between writes, which may move the datasets that it is stored in. */
export function liveTable(content: Content, view: View): () => Promise<Table> {
  let last: { version: number; table: Promise<Table> } | undefined;
  return () => {
    if (last?.version !== content.linksVersion)
      last = { version: content.linksVersion, table: openTable(content, view) };
    return last.table;
  };
}

export async function readColumn(table: Table, position: number, rows: Span): Promise<Vector> {
  const [vector = { values: [] }] = await table.read(rows, [position]);
  if (vector.error) throw Fault.revive(vector.error);
  return vector;
}

/** The rows that an edit changes. A row that is read again counts once. */
export class ChangedRows {
  readonly spans: Span[] = [];
  count = 0;
  private next = 0;

  static of(rows: Span | RowList): Pick<ChangedRows, 'spans' | 'count'> {
    if ('start' in rows) return { spans: [rows], count: rows.count };

    const changed = new ChangedRows();
    for (const batch of rows.batches(MOST_SPANS)) for (const row of batch) changed.add(row);
    return changed;
  }

  note(start: number, values: (Input | undefined)[]): (Input | undefined)[] {
    for (let row = Math.max(start, this.next); row < start + values.length; row++) {
      if (values[row - start] !== undefined) this.add(row);
    }
    this.next = Math.max(this.next, start + values.length);
    return values;
  }

  private add(row: number): void {
    const last = this.spans.at(-1);
    if (last && last.start + last.count === row) last.count++;
    else if (this.spans.length < MOST_SPANS) this.spans.push({ start: row, count: 1 });
    this.count++;
  }
}

import type { Column, Vector } from '../../../../protocol/column';
import type { Span, TableDescription } from '../../../../protocol/view';
import { positionsNamed, type Table } from '../../tables/table';
import type { ResultShape } from './messages';
import type { Thread } from './thread';

/** The rows that a query gave. DuckDB keeps them until `close`, whatever becomes of its sources. */
export class Result implements Table {
  readonly description: TableDescription;
  readonly datasets = [];
  readonly columns: Column[];

  constructor(
    private readonly thread: Thread,
    private readonly id: number,
    { columns, rowCount }: ResultShape,
  ) {
    this.columns = columns;
    this.description = {
      layout: 'query result',
      rowCount,
      columnCount: columns.length,
      indexColumns: 0,
    };
  }

  column(position: number): Column {
    const column = this.columns[position];
    if (!column) throw new RangeError(`there is no column ${position}`);
    return column;
  }

  findColumns(name: string): number[] {
    return positionsNamed(this.columns, name);
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    return columns.length === 0 ? [] : this.thread.call('read', this.id, rows, columns);
  }

  close(): void {
    this.thread.call('drop', this.id).catch(() => undefined);
  }
}

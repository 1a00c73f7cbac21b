import { Fault } from '../../../../protocol/fault';
import type { Input } from '../../../../protocol/value';
import type { Span, View } from '../../../../protocol/view';
import type { Transaction } from '../../document/transaction';
import type { RowList } from '../../query/row-list';
import { openTable } from '../../tables/open-table';
import { StoredWhole, type CellWrite, type Table } from '../../tables/table';
import { batches } from '../columns/new-values';
import type { Changes, TableEditor } from '../editors/editor';
import { editorOf } from '../editors/editor-of';
import { writeStored } from './write-stored';

/** Says where a value was refused, and names the column for an offer to widen it. */
function blamed(error: unknown, row: number, column: string): Fault {
  const fault = Fault.from(error);
  return new Fault(fault.message, { ...fault.toData(), column }).at(
    `row ${row}, column ${JSON.stringify(column)}`,
  );
}

/** Writes values into one column of a view, whatever that asks of its layout. */
class ColumnWriter {
  written: CellWrite[] = [];
  private rows: number[] = [];
  private planned: CellWrite[] = [];

  constructor(
    private readonly transaction: Transaction,
    private readonly view: View,
    private table: Table,
    private readonly position: number,
  ) {}

  async write({ rows, read }: Changes): Promise<void> {
    for await (const batch of batches(rows, this.transaction.job)) {
      const values = await read(batch);
      if (await this.planBatch(batch, values)) await this.flush();
      else {
        this.planned = [];
        return this.rewrite(
          { start: batch.start, count: rows.start + rows.count - batch.start },
          read,
        );
      }
    }
  }

  /** Gives false where the column can only be written whole. */
  private async planBatch({ start }: Span, values: (Input | undefined)[]): Promise<boolean> {
    for (const [offset, value] of values.entries()) {
      if (value === undefined) continue;

      const row = start + offset;
      try {
        const writes = await this.plan(row, value).catch((error: unknown) =>
          this.planAgain(row, value, error),
        );
        for (const write of writes) this.rows[this.planned.push(write) - 1] = row;
      } catch (error) {
        if (error instanceof StoredWhole) return false;
        throw this.blamed(error, row);
      }
    }
    return true;
  }

  private async plan(row: number, value: Input): Promise<CellWrite[]> {
    const { table } = this;
    if (table.planWrite) return table.planWrite(row, this.position, value);
    throw new Fault(`a ${table.description.layout} cannot be edited; Raw shows the stored values`);
  }

  /** Lets the layout clear away what stood against the value, for as long as it finds something. */
  private async planAgain(row: number, value: Input, refusal: unknown): Promise<CellWrite[]> {
    if (refusal instanceof StoredWhole) throw refusal;

    await this.flush();
    if (!(await (await this.editor())?.admit?.(this.position, value, Fault.from(refusal))))
      throw refusal;
    this.table = await openTable(this.transaction.content, this.view);
    return this.plan(row, value).catch((error: unknown) => this.planAgain(row, value, error));
  }

  private async flush(): Promise<void> {
    const { planned, rows } = this;
    [this.written, this.planned, this.rows] = [planned, [], []];
    await writeStored(this.transaction, planned, (fault, write) =>
      this.blamed(fault, rows[planned.indexOf(write)] ?? 0),
    );
  }

  private async rewrite(rows: Span, read: Changes['read']): Promise<void> {
    const editor = await this.editor();
    if (!editor?.rewriteColumn)
      throw new Fault(`this column of a ${this.table.description.layout} cannot be edited`);
    this.written = [];
    await editor.rewriteColumn(this.position, { rows, read }, (error, row) =>
      this.blamed(error, row),
    );
  }

  private async editor(): Promise<TableEditor | undefined> {
    if (this.view.mode !== 'auto') return undefined;
    return editorOf(this.transaction, await this.transaction.content.object(this.view.path));
  }

  private blamed(error: unknown, row: number): Fault {
    return blamed(error, row, this.table.column(this.position).name);
  }
}

/** Gives the stored values that the last batch of rows changed. */
export async function writeColumn(
  transaction: Transaction,
  view: View,
  position: number,
  changes: Changes,
): Promise<CellWrite[]> {
  const writer = new ColumnWriter(
    transaction,
    view,
    await openTable(transaction.content, view),
    position,
  );
  await writer.write(changes);
  return writer.written;
}

/** Consecutive values from row `start` on. `undefined` leaves a cell as it is. */
export function listed(start: number, values: (Input | undefined)[]): Changes {
  return {
    rows: { start, count: values.length },
    read: (rows) =>
      Promise.resolve(values.slice(rows.start - start, rows.start - start + rows.count)),
  };
}

/** Values for a rising list of rows. */
export function scattered(list: RowList, valueFor: (row: number) => Input | undefined): Changes {
  const [first = 0, last = -1] =
    list.length === 0 ? [] : [0, list.length - 1].map((start) => list.read({ start, count: 1 })[0]);
  return {
    rows: { start: first, count: last + 1 - first },
    read(rows) {
      const values: (Input | undefined)[] = [];
      const start = list.countBefore(rows.start);
      const count = list.countBefore(rows.start + rows.count) - start;
      for (const row of list.read({ start, count })) values[row - rows.start] = valueFor(row);
      return Promise.resolve(values);
    },
  };
}

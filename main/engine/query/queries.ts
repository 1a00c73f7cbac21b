import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import type { View } from '../../../protocol/view';
import type { Moment } from '../document/working-copy';
import type { Content } from '../hdf5/content';
import { JoinedTable } from '../tables/joined-table';
import type { Table } from '../tables/table';
import { rowsOf } from './many/stacked-table';
import { SelectedTable } from './selected-table';
import type { Selection } from './selection';
import { Database } from './sql/database';
import type { Result } from './sql/result';
import { tableAt } from './sql/table-names';

/** A selection, with what it was made from. */
export interface KeptSelection extends Pick<Moment, 'revision' | 'rowsRevision'> {
  selection: Selection;
  where: string;
}

type Kept = { document: string } & (KeptSelection | { result: Result });

/** A view, opened. */
export interface Shown {
  /** With all its rows. */
  table: Table;
  kept?: KeptSelection | undefined;
}

export function rowsShown({ table, kept }: Shown): Table {
  return kept ? new SelectedTable(table, kept.selection) : table;
}

export async function sideBySide(
  content: Content,
  path: string,
  table: Table,
  others: string[] = [],
): Promise<Table> {
  const parts = [];
  for (const other of others)
    parts.push({ path: normalPath(other), table: await tableAt(content, other) });
  return parts.length === 0
    ? table
    : new JoinedTable([{ path: normalPath(path), table }, ...parts]);
}

/** The selections and results that windows have asked for, under ids of their choosing. */
export class Queries {
  readonly forUsers = new Database();
  /** Sorts and counts. It may read a result, for which the thread that holds that must be free. */
  readonly forColumns = new Database();
  private readonly kept = new Map<string, Kept>();

  keep(id: string, item: Kept): void {
    this.release(id);
    this.kept.set(id, item);
  }

  release(id: string): void {
    const item = this.kept.get(id);
    this.kept.delete(id);
    if (item) ('result' in item ? item.result : item.selection).close();
  }

  releaseAll(document: string): void {
    for (const [id, item] of this.kept) if (item.document === document) this.release(id);
  }

  async open({ content, rowsRevision }: Moment, view: View): Promise<Shown> {
    const table =
      view.result === undefined
        ? await sideBySide(
            content,
            view.path,
            await rowsOf(await content.object(view.path), view),
            view.with,
          )
        : this.result(view.result);
    if (view.selection === undefined) return { table };

    const kept = this.kept.get(view.selection);
    const holds =
      kept &&
      'selection' in kept &&
      kept.selection.tableRows === table.description.rowCount &&
      (view.result !== undefined || kept.rowsRevision === rowsRevision);
    if (holds) return { table, kept };
    throw new Fault('the rows have changed since they were filtered or sorted', { code: 'stale' });
  }

  result(id: string): Result {
    const item = this.kept.get(id);
    if (item && 'result' in item) return item.result;
    throw new Fault('the result is gone; run the query again', { code: 'notFound' });
  }
}

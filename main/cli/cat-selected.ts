/** `cat` with a filter, a sort, or several tables. */

import type { SortKey } from '../../protocol/query-requests';
import type { Span } from '../../protocol/view';
import { Job } from '../engine/jobs/job';
import { checkedFilter } from '../engine/query/filter';
import { matches } from '../engine/query/scan/matches';
import { SelectedTable } from '../engine/query/selected-table';
import { Selection } from '../engine/query/selection';
import { Database } from '../engine/query/sql/database';
import { columnNamed } from '../engine/tables/open-table';
import { clip } from '../engine/tables/spans';
import type { Table } from '../engine/tables/table';
import { printTable } from './print-table';
import type { RowFormat } from './row-formats';
import type { Terminal } from './terminal';

export interface SelectFlags {
  where?: string;
  sort?: string[];
  with?: string[];
  columns?: string[];
  start?: number;
  stop?: number;
  count?: boolean;
  format: RowFormat;
}

function sortKey(table: Table, text: string): SortKey {
  const [, shorter, way] = /^(.*):(asc|desc)$/s.exec(text) ?? [];
  const name = shorter === undefined || table.findColumns(text).length > 0 ? text : shorter;
  const isIndex =
    name === 'index' && table.description.indexColumns > 0 && table.findColumns(name).length === 0;
  return {
    column: isIndex ? 0 : columnNamed(table, name),
    descending: name !== text && way === 'desc',
  };
}

/** As in pandas' `select`, `start` and `stop` count the table's rows, before the filter. */
export async function catSelected(
  table: Table,
  part: { rows: Span; columns?: number[] },
  flags: SelectFlags,
  terminal: Terminal,
): Promise<void> {
  const { rowCount } = table.description;
  const { conditions, columns } = await checkedFilter(table, flags.where);
  const keys = (flags.sort ?? []).map((text) => sortKey(table, text));
  const chosen = flags.columns?.map((name) => columnNamed(table, name)) ?? columns ?? part.columns;
  const { start = 0, stop = Infinity } = flags;
  const inPart = clip({ start, count: stop - start }, part.rows.count);
  const range = { start: part.rows.start + inPart.start, count: inPart.count };

  if (flags.count) {
    let count = 0;
    for await (const { rows } of matches(table, conditions, range)) count += rows.length;
    return terminal.print(String(count));
  }

  const [selection, database] = [new Selection(rowCount, conditions, keys, range), new Database()];
  try {
    await selection.fill(table, database, new Job());
    await printTable(new SelectedTable(table, selection), chosen, flags.format, terminal);
  } finally {
    selection.close();
    await database.close();
  }
}

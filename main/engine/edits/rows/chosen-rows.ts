import type { EditOf } from '../../../../protocol/edit';
import { Fault } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import type { Job } from '../../jobs/job';
import { checkedFilter } from '../../query/filter';
import { RowList } from '../../query/row-list';
import { matches } from '../../query/scan/matches';
import type { Table } from '../../tables/table';
import { rowsBetween } from '../cells/in-view';

export type RowChoice = Pick<EditOf<'deleteRows'>, 'start' | 'stop' | 'where' | 'at'>;

/** In rising order. */
function checkedRows(table: Table, at: number[]): Float64Array {
  const rows = new Float64Array(new Set(at)).sort();
  const [last = 0, { rowCount }] = [rows.at(-1), table.description];
  if (last >= rowCount) throw new Fault(`row ${last} is out of range: there are ${rowCount} rows`);
  return rows;
}

/** The rows are settled before `work` begins. It gets a span where no filter or list picks among them. */
export async function withChosenRows<T>(
  table: Table,
  { start, stop, where, at }: RowChoice,
  job: Job,
  work: (rows: Span | RowList) => Promise<T>,
): Promise<T> {
  const range = rowsBetween(table.description.rowCount, start, stop);
  if (where === undefined && !at) return work(range);
  if (at && (where ?? start ?? stop) !== undefined)
    throw new Fault('"at" goes without "where", "start" and "stop"');

  const { conditions } = await checkedFilter(table, where);
  if (!at && conditions.length === 0) throw new Fault('"where" holds no condition');

  const list = new RowList();
  try {
    if (at) list.append(checkedRows(table, at));
    for await (const { rows, upTo } of at ? [] : matches(table, conditions, range)) {
      list.append(rows);
      await job.pause(() => ({ done: upTo - range.start, total: range.count, unit: 'rows' }));
    }
    return await work(list);
  } finally {
    list.close();
  }
}

import { cellValue } from '../../../../protocol/cell';
import { MAX_DISTINCT } from '../../../../protocol/query-requests';
import type { Reply } from '../../../../protocol/requests';
import type { Job } from '../../jobs/job';
import type { Table } from '../../tables/table';
import type { RowList } from '../row-list';
import { readListed } from '../selected-table';
import type { Database } from '../sql/database';
import { relationOf } from '../sql/relation';
import { keyFeed, ROW_FEED } from './key-feed';

/** One column of a table, in all its rows or `only` in some. */
export interface ColumnRows {
  table: Table;
  position: number;
  only: RowList | undefined;
}

/** Gaps count as one value, and `gaps` is how many there are. */
export async function distinct(
  { table, position, only }: ColumnRows,
  database: Database,
  job: Job,
): Promise<Reply<'distinct'> & { gaps: number }> {
  const relation = relationOf(table, [ROW_FEED, await keyFeed(table, position)], only);
  const sql = `
    WITH groups AS MATERIALIZED (SELECT k, min(r) AS r, count(*) AS n FROM t GROUP BY k)
    SELECT r, n, (SELECT count(*) FROM groups), coalesce((SELECT n FROM groups WHERE k IS NULL), 0)
    FROM groups ORDER BY n DESC, k LIMIT ${MAX_DISTINCT}`;

  const result = await database.run(sql, new Map([['t', relation]]), job);
  const { rowCount: count } = result.description;
  const vectors = await result
    .read({ start: 0, count }, [0, 1, 2, 3])
    .finally(() => result.close());
  const [rows = [], counts = [], [total = 0] = [], [gaps = 0] = []] = vectors.map(({ values }) =>
    Array.from<unknown, number>(values, Number),
  );

  // Each value is read from a row that has it, so that it is just as the grid shows it.
  const [vector = { values: [] }] = await readListed(table, Float64Array.from(rows), [position]);
  const { type } = table.column(position);
  return {
    total,
    gaps,
    values: counts.map((n, at) => ({ value: cellValue(type, vector, at), count: n })),
  };
}

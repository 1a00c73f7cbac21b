import type { Table } from '../../tables/table';
import { ranksOf, readerOf } from '../columns';
import { typingOf, type Feed } from '../sql/relation';

export const ROW_FEED: Feed = { name: 'r', from: 'row', wire: 'DOUBLE' };

/** A column as DuckDB is to order and group it. As in pandas, categories go by their place in their list. */
export async function keyFeed(table: Table, from: number, name = 'k'): Promise<Feed> {
  const column = table.column(from);
  const categories = table.categories?.(from);
  if (!categories)
    return { name, from, ...('unit' in column.type ? { wire: 'BIGINT' } : typingOf(column)) };

  const ranks = ranksOf(await categories.labels());
  return {
    name,
    from,
    wire: 'INTEGER',
    convert(vector) {
      const read = readerOf(column, vector);
      return {
        values: Array.from(
          { length: vector.values.length },
          (_, row) => ranks.get(read(row)) ?? null,
        ),
      };
    },
  };
}

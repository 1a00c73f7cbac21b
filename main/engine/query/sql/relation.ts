/** A Table as DuckDB sees it. */

import { cellValue, valueText } from '../../../../protocol/cell';
import type { Column, ColumnType, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { displayName } from '../../../../protocol/path';
import type { Table } from '../../tables/table';
import { isSingle } from '../columns';
import type { RowList } from '../row-list';
import { BulkReader, type Strip } from '../scan/bulk-reader';
import { listed, sizeOf } from '../scan/rows';
import type { RelationColumn } from './messages';

const MAX_COLUMNS = 20_000;

const INTEGERS = ['TINYINT', 'SMALLINT', 'INTEGER', 'BIGINT'] as const;
const TIMES = {
  s: 'TIMESTAMP_S',
  ms: 'TIMESTAMP_MS',
  us: 'TIMESTAMP',
  ns: 'TIMESTAMP_NS',
} as const;
const INTERVALS = { D: 86_400_000_000, s: 1_000_000, ms: 1000, us: 1 };

export interface RelationBatch {
  count: number;
  strips: Strip[];
}

export interface Relation {
  columns: RelationColumn[];
  rowCount: number;
  /** One pass over some of the columns. No batch is empty. */
  batches(positions: number[]): AsyncGenerator<RelationBatch>;
}

/** A relation's column, and where its values come from: a column of the table, or the row numbers. */
export interface Feed extends RelationColumn {
  from: number | 'row';
  convert?: (vector: Vector) => Vector;
  /** What a query sees, where that is not `wire`. */
  type?: string;
}

function asText(type: ColumnType): (vector: Vector) => Vector {
  return (vector) => ({
    values: Array.from({ length: vector.values.length }, (_, row) => {
      const value = cellValue(type, vector, row);
      return value === null ? null : valueText(value);
    }),
  });
}

type Typing = Omit<Feed, 'name' | 'from'>;

function cast(type: string, from: ColumnType): Typing {
  return { wire: 'VARCHAR', wrap: ['', `::${type}`], type, convert: asText(from) };
}

export function typingOf(column: Column): Typing {
  const { type } = column;
  switch (type.kind) {
    case 'integer': {
      const name = INTEGERS[Math.ceil(Math.log2(type.bits / 8))];
      if (name) return { wire: type.signed ? name : `U${name}` };
      return cast(type.bits > 128 ? 'BIGNUM' : type.signed ? 'HUGEINT' : 'UHUGEINT', type);
    }
    case 'float':
      return { wire: isSingle(column) ? 'FLOAT' : 'DOUBLE' };
    case 'boolean':
      return { wire: 'BOOLEAN' };
    case 'time':
      if (type.unit !== 'D') return { wire: TIMES[type.unit] };
      return { wire: 'BIGINT', wrap: ["DATE '1970-01-01' + ", '::INTEGER'], type: 'DATE' };
    case 'duration':
      // An INTERVAL would drop the last three digits.
      if (type.unit === 'ns') return { wire: 'BIGINT', type: 'BIGINT, in nanoseconds' };
      return {
        wire: 'BIGINT',
        wrap: ['to_microseconds(', ` * ${INTERVALS[type.unit]})`],
        type: 'INTERVAL',
      };
    case 'text':
      return { wire: 'VARCHAR' };
    case 'label':
    case 'mixed':
      return { wire: 'VARCHAR', convert: asText(type) };
  }
}

/** Categories that are numbers stay numbers. Others are text: an ENUM would sort by its order, yet compare as text. */
function categoryTyping(table: Table, position: number): Typing | undefined {
  const type = table.categories?.(position)?.type;
  const isNumber = type?.kind === 'integer' || type?.kind === 'float' || type?.kind === 'boolean';
  return isNumber ? typingOf({ name: '', label: '', type }) : undefined;
}

/** DuckDB ignores case even in quotes. Names that clash all get a number, so that none stands for another. */
function sqlNames(given: string[]): string[] {
  const names = given.map((name, at) => displayName(name).replaceAll('\0', ' ') || `column${at}`);
  const uses = new Map<string, number>();
  for (const name of names) uses.set(name.toLowerCase(), (uses.get(name.toLowerCase()) ?? 0) + 1);

  return names.map((name) => {
    let [unique, copy] = [name, 0];
    if (uses.get(name.toLowerCase()) === 1) return name;

    while (uses.has(unique.toLowerCase())) unique = `${name}_${++copy}`;
    uses.set(unique.toLowerCase(), 0);
    return unique;
  });
}

export function feedsOf(table: Table): Feed[] {
  const { columnCount } = table.description;
  if (columnCount === 0) throw new Fault('it has no columns');
  if (columnCount > MAX_COLUMNS)
    throw new Fault(`it has more than ${MAX_COLUMNS} columns, too many for SQL`);

  const columns = Array.from({ length: columnCount }, (_, position) => table.column(position));
  return sqlNames(columns.map(({ name }) => name)).map((name, from) => ({
    name,
    from,
    ...(categoryTyping(table, from) ?? typingOf(table.column(from))),
  }));
}

/** With `only`, of those rows. */
export function relationOf(table: Table, feeds: Feed[], only?: RowList): Relation {
  const rowCount = only?.length ?? table.description.rowCount;
  return {
    columns: feeds.map(({ name, wire, wrap }) => ({ name, wire, wrap })),
    rowCount,

    async *batches(positions) {
      const wanted = positions.flatMap((position) => feeds[position] ?? []);
      const read = [...new Set(wanted.map(({ from }) => from).filter((from) => from !== 'row'))];
      const reader = await BulkReader.of(table, read);

      for await (const [rows, strips] of reader.batches(
        only?.batches(reader.rowsABatch) ?? { start: 0, count: rowCount },
      )) {
        const fed = wanted.map(({ from, convert }): Strip => {
          const strip = (from !== 'row' && strips[read.indexOf(from)]) || {
            vector: { values: listed(rows) },
          };
          return convert ? { ...strip, vector: convert(strip.vector) } : strip;
        });
        yield { count: sizeOf(rows), strips: fed };
      }
    },
  };
}

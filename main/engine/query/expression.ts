import type { ColumnType, Vector } from '../../../protocol/column';
import type { Span } from '../../../protocol/view';
import type { Table } from '../tables/table';
import { Columns } from './columns';
import { Compiler } from './compile';
import { parse } from './parse';
import { readPlainly } from './scan/bulk-reader';
import { floats, NANOSECONDS, type Term } from './term';

/** A value for every row of a table. */
export interface Expression {
  type: ColumnType;
  isSingle: boolean;
  /** With `only`, the other rows are not worked out, so they cannot fail. */
  read(rows: Span, only?: Uint8Array): Promise<Vector>;
}

function vectorOf(term: Term, count: number, only?: Uint8Array): Vector {
  const { type, at } = term;
  if (type.kind === 'float') {
    const values = term.isSingle ? new Float32Array(count) : new Float64Array(count);
    const read = floats(term);
    for (let row = 0; row < count; row++) values[row] = only?.[row] === 0 ? NaN : read(row);
    return { values };
  }

  const step = 'unit' in type ? NANOSECONDS[type.unit] : undefined;
  const [values, missing] = [new Array<ReturnType<Term['at']>>(count), new Uint8Array(count)];
  for (let row = 0; row < count; row++) {
    const value = only?.[row] === 0 ? null : at(row);
    if (value === null) missing[row] = 1;
    values[row] = step && value !== null ? BigInt(value) / step : value;
  }
  return { values, missing };
}

export async function expression(
  table: Table,
  source: string,
  as: 'term' | 'condition' = 'term',
): Promise<Expression> {
  const node = parse(source);
  const columns = await Columns.for(table, node);
  const term = new Compiler(columns)[as](node);
  return {
    type: term.type,
    isSingle: term.isSingle ?? false,
    async read(rows, only) {
      columns.show(rows, await readPlainly(table, rows, columns.positions));
      return vectorOf(term, rows.count, only);
    },
  };
}

/** 1 where the condition holds. It reads through HDF5, so it serves between the writes of an edit. */
export async function flagsWhere(table: Table, source: string, rows: Span): Promise<Uint8Array> {
  const { values } = await (await expression(table, source, 'condition')).read(rows);
  return new Uint8Array(rows.count).map((_, row) => (values[row] ? 1 : 0));
}

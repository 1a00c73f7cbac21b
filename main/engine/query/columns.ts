import { distance } from 'fastest-levenshtein';
import { cellValue, valueText } from '../../../protocol/cell';
import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Value } from '../../../protocol/value';
import type { Table } from '../tables/table';
import { namesIn, type Node } from './parse';
import { rowAt, type Rows } from './scan/rows';
import { INTEGER, NANOSECONDS, narrowed, type Datum, type Term } from './term';
import { QueryFault, type Place } from './tokens';

const NAMES_TO_SUGGEST_FROM = 5000;

export function isSingle({ label }: Column): boolean {
  return /^(f32|f16|bf16)\b/.test(label);
}

export function readerOf({ type }: Pick<Column, 'type'>, vector: Vector): Term['at'] {
  if (vector.error) throw Fault.revive(vector.error);
  const { values, missing } = vector;
  if (type.kind === 'float' && !missing) return (row) => values[row] as number;

  const step = 'unit' in type ? NANOSECONDS[type.unit] : undefined;
  return (row): Datum => {
    const value = values[row] ?? null;
    if (missing?.[row] || value === null) return null;
    if (typeof value === 'bigint') return step ? value * step : narrowed(value);
    if (type.kind === 'boolean') return Boolean(value);
    return typeof value === 'object' ? valueText(cellValue(type, vector, row)) : value;
  };
}

/** For each category, its place in their order. */
export function ranksOf(labels: Value[]): Map<Datum, number> {
  const read = readerOf({ type: { kind: 'label' } }, { values: labels });
  return new Map(labels.map((_, rank) => [read(rank), rank]));
}

/** The nearest of `names`, as the end of a message. */
export function suggestion(word: string, names: string[]): string {
  const [nearest] = names
    .map((name) => ({ name, steps: distance(word.toLowerCase(), name.toLowerCase()) }))
    .filter(({ steps }) => steps <= Math.max(word.length > 3 ? 2 : 1, word.length / 3))
    .sort((a, b) => a.steps - b.steps);
  return nearest ? `; did you mean ${nearest.name}?` : '';
}

export function unknownColumn(table: Table, name: string, place: Place): QueryFault {
  const count = Math.min(NAMES_TO_SUGGEST_FROM, table.description.columnCount);
  const names = Array.from({ length: count }, (_, at) => table.column(at).name);
  return new QueryFault(`there is no column ${name}${suggestion(name, names)}`, place);
}

/** The position of a column. `index` is the first index column, whatever its name. */
export function findColumn(table: Table, name: string, place: Place): number | undefined {
  const [named, another] = table.findColumns(name);
  if (another !== undefined) throw new QueryFault(`several columns are named ${name}`, place);
  return named ?? (name === 'index' && table.description.indexColumns > 0 ? 0 : undefined);
}

/** The columns that an expression uses, and their values in the rows that it was shown last. */
export class Columns {
  usesRowNumbers = false;
  private readonly slots = new Map<number, { read: Term['at'] }>();
  private rows: Rows = { start: 0, count: 0 };

  private constructor(
    readonly table: Table,
    private readonly ranks: Map<number, Map<Datum, number>>,
  ) {}

  /** Reads the order of the categories that `node` may compare. */
  static async for(table: Table, node: Node): Promise<Columns> {
    const ranks = new Map<number, Map<Datum, number>>();
    for (const name of new Set(namesIn(node))) {
      const [position = name === 'index' ? 0 : -1] = table.findColumns(name);
      const isColumn = position >= 0 && position < table.description.columnCount;
      const categories = isColumn ? table.categories?.(position) : undefined;
      if (categories?.isOrdered) ranks.set(position, ranksOf(await categories.labels()));
    }
    return new Columns(table, ranks);
  }

  get positions(): number[] {
    return [...this.slots.keys()];
  }

  /** In a table without an index, `index` is the row's number. */
  find(name: string, place: Place): Term | undefined {
    const position = findColumn(this.table, name, place);
    if (position !== undefined) return this.term(position);
    if (name !== 'index') return undefined;

    this.usesRowNumbers = true;
    return { type: INTEGER, at: (row) => rowAt(this.rows, row) };
  }

  /** `vectors` are those of `positions`. */
  show(rows: Rows, vectors: Vector[]): void {
    this.rows = rows;
    [...this.slots].forEach(([position, slot], at) => {
      slot.read = readerOf(this.table.column(position), vectors[at] ?? { values: [] });
    });
  }

  term(position: number): Term {
    const slot = this.slots.get(position) ?? { read: () => null };
    this.slots.set(position, slot);

    const column = this.table.column(position);
    return {
      type: column.type,
      at: (row) => slot.read(row),
      isColumn: true,
      isSingle: isSingle(column),
      periods: /^period, (.*)/.exec(column.label)?.[1],
      ranks: this.ranks.get(position),
    };
  }
}

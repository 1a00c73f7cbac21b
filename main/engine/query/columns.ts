import { distance } from 'fastest-levenshtein';
import { cellValue, valueText } from '../../../protocol/cell';
import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Span } from '../../../protocol/view';
import type { Table } from '../tables/table';
import { NANOSECONDS, narrowed, type Datum, type Term } from './term';
import { QueryFault, type Place } from './tokens';

const NAMES_TO_SUGGEST_FROM = 5000;

function readerOf({ type }: Column, vector: Vector): Term['at'] {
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

/** The nearest of `names`, as the end of a message. */
export function suggestion(word: string, names: string[]): string {
  const [nearest] = names
    .map((name) => ({ name, steps: distance(word.toLowerCase(), name.toLowerCase()) }))
    .filter(({ steps }) => steps <= Math.max(1, word.length / 3))
    .sort((a, b) => a.steps - b.steps);
  return nearest ? `; did you mean ${nearest.name}?` : '';
}

/** The columns that an expression uses, and their values in the rows that were loaded last. */
export class Columns {
  private readonly slots = new Map<number, { read: Term['at'] }>();
  private firstRow = 0;

  constructor(private readonly table: Table) {}

  /** `index` is the first index column whatever its name, or without one, the row's number. */
  find(name: string, place: Place): Term | undefined {
    const [named, another] = this.table.findColumns(name);
    if (another !== undefined) throw new QueryFault(`several columns are named ${name}`, place);
    if (named !== undefined) return this.term(named);
    if (name !== 'index') return undefined;

    if (this.table.description.indexColumns > 0) return this.term(0);
    return { type: { kind: 'integer', bits: 64, signed: true }, at: (row) => this.firstRow + row };
  }

  unknown(name: string, place: Place): QueryFault {
    const count = Math.min(NAMES_TO_SUGGEST_FROM, this.table.description.columnCount);
    const names = Array.from({ length: count }, (_, at) => this.table.column(at).name);
    return new QueryFault(`there is no column ${name}${suggestion(name, names)}`, place);
  }

  async load(rows: Span): Promise<void> {
    const positions = [...this.slots.keys()];
    const vectors = positions.length > 0 ? await this.table.read(rows, positions) : [];
    this.firstRow = rows.start;

    [...this.slots].forEach(([position, slot], at) => {
      const vector = vectors[at] ?? { values: [] };
      if (vector.error) throw Fault.revive(vector.error);
      slot.read = readerOf(this.table.column(position), vector);
    });
  }

  private term(position: number): Term {
    const slot = this.slots.get(position) ?? { read: () => null };
    this.slots.set(position, slot);

    const { type, label } = this.table.column(position);
    const periods = /^period, (.*)/.exec(label)?.[1];
    return {
      type,
      at: (row) => slot.read(row),
      isSingle: /^(f32|f16|bf16)\b/.test(label),
      periods,
    };
  }
}

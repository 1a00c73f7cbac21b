/** Columns as doubles, batch by batch, for the rows that a filter has left. */
import { Fault } from '../../../protocol/fault';
import { TRANSFORMS, type Part, type Range, type Scale } from '../../../protocol/plot';
import type { Span } from '../../../protocol/view';
import { ahead, BATCHES_AHEAD } from '../jobs/ahead';
import type { Job } from '../jobs/job';
import type { RowList } from '../query/row-list';
import { BulkReader, flat } from '../query/scan/bulk-reader';
import { alignedSlices, listed, rowAt, sizeOf, type Rows } from '../query/scan/rows';
import { slices } from '../tables/spans';
import type { Table } from '../tables/table';
import { doublesOf } from './doubles';

export interface Source {
  table: Table;
  column: number;
}

export interface Series {
  y: Source;
  /** Without it, the row numbers. */
  x?: Source | undefined;
  errors?: Source | undefined;
  /** Without it, all rows. */
  only?: RowList | undefined;
  part?: Part | undefined;
  job: Job;
}

export interface Numbers {
  rows: Rows;
  /** Without it, the row numbers. */
  x: Float64Array | undefined;
  y: Float64Array;
  errors: Float64Array | undefined;
  /** Where they are thinned out: the other points in the window, and those of them without a value. */
  dropped?: number;
  droppedGaps?: number;
}

/** A quicker way to a batch, which may give up. */
export type Shortcut = (rows: Rows) => Promise<Numbers | undefined>;

export function allX({ x, rows }: Numbers): Float64Array {
  return x ?? listed(rows);
}

export function xAt({ x, rows }: Numbers, at: number): number {
  return x ? (x[at] as number) : rowAt(rows, at);
}

export function lengthOf({ y, only }: Series): number {
  return only?.length ?? y.table.description.rowCount;
}

/** `within` is a span of the table's rows. */
export async function* numbersOf(
  series: Series,
  within?: Span,
  prepare?: () => Promise<Shortcut | undefined>,
): AsyncGenerator<Numbers> {
  const { y, x, errors, only, part, job } = series;
  const { rowCount } = y.table.description;
  const sources = [y, x, errors].filter((source) => source !== undefined);

  const readers = new Map<Table, [BulkReader, number[]]>();
  for (const table of new Set(sources.map((source) => source.table))) {
    if (table.description.rowCount < rowCount)
      throw new Fault(
        `there are ${rowCount} values, but only ${table.description.rowCount} for their axis or their errors`,
      );
    const columns = [
      ...new Set(sources.filter((source) => source.table === table).map(({ column }) => column)),
    ];
    if (columns.some((column) => column >= table.description.columnCount))
      throw new Fault('that column is gone');
    readers.set(table, [await BulkReader.of(table, columns, true), columns]);
  }

  const shortcut = await prepare?.();
  async function read(rows: Rows): Promise<Numbers> {
    const strips = new Map(
      await Promise.all(
        [...readers].map(async ([table, [reader]]) => [table, await reader.read(rows)] as const),
      ),
    );
    const numbers = ({ table, column }: Source): Float64Array => {
      const strip = strips.get(table)?.[readers.get(table)?.[1].indexOf(column) ?? 0];
      return doublesOf(flat(strip ?? { vector: { values: [] } }), table.column(column).type, part);
    };
    return {
      rows,
      y: numbers(y),
      x: x && numbers(x),
      errors: errors && numbers(errors),
    };
  }

  const size = Math.min(...[...readers.values()].map(([reader]) => reader.rowsABatch));
  const { start, count } = within ?? { start: 0, count: rowCount };
  const span = only
    ? {
        start: only.countBefore(start),
        count: only.countBefore(start + count) - only.countBefore(start),
      }
    : { start, count };
  function* parts(): Generator<Rows> {
    if (!only) return void (yield* alignedSlices(span, size));
    for (const positions of slices(span, size)) yield only.read(positions);
  }

  let done = 0;
  const width = [...readers.values()].every(([reader]) => reader.isQuick) ? BATCHES_AHEAD : 1;
  const take = async (rows: Rows) =>
    [rows, (await shortcut?.(rows)) ?? (await read(rows))] as const;
  for await (const [rows, numbers] of ahead(parts(), width, take)) {
    yield numbers;
    done += sizeOf(rows);
    await job.pause(() => ({ done, total: span.count, unit: 'rows' }));
  }
}

/** The least and the most of the values that a scale can show. */
export class Extent {
  private low = Infinity;
  private high = -Infinity;
  private readonly floor: number;

  constructor(scale: Scale) {
    this.floor = scale === 'log' ? 0 : -Infinity;
  }

  get range(): Range | undefined {
    return this.low <= this.high ? [this.low, this.high] : undefined;
  }

  add(values: Float64Array): this {
    let { low, high } = this;
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number;
      if (value < low && value > this.floor && value < Infinity) low = value;
      if (value > high && value > this.floor && value < Infinity) high = value;
    }
    [this.low, this.high] = [low, high];
    return this;
  }
}

/** Places on an axis of `count` equal steps. The upper end of the window lies in the last. */
export function stepsOf(
  window: Range,
  scale: Scale,
  count: number,
): (values: Float64Array) => Int32Array {
  const { to } = TRANSFORMS[scale];
  const [low, high] = window;
  const [first, factor] = [to(low), count / (to(high) - to(low))];

  return (values) => {
    const places = scale === 'linear' ? values : values.map(to);
    const steps = new Int32Array(values.length);
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number;
      const step = (((places[at] as number) - first) * factor) | 0;
      steps[at] = value >= low && value <= high ? (step < count ? step : count - 1) : -1;
    }
    return steps;
  };
}

import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Plane, Span, View } from '../../../protocol/view';
import { elementCount } from '../hdf5/data-type';
import type { Hdf5Object } from '../hdf5/object';
import { pick } from '../tables/arrays/pick';
import { unflatten } from '../tables/leaves';
import { columnNamed, tableOf } from '../tables/open-table';
import { slices } from '../tables/spans';
import type { Table } from '../tables/table';
import { rowsOf } from './many/stacked-table';
import { parseSlice, wholeAxis, type AxisRange } from './slice';

const CELLS_AT_ONCE = 65_536;
const MAX_COLUMNS = 1_000_000;

interface Axis extends AxisRange {
  axis: number;
  name: string;
}

export interface SliceRequest {
  mode: View['mode'];
  slice: string | undefined;
  columns: string[] | undefined;
}

function positionsOf({ start, count, step }: AxisRange): number[] {
  if (count > MAX_COLUMNS)
    throw new Fault(`over ${MAX_COLUMNS} columns cannot be printed; use --slice`);
  return Array.from({ length: count }, (_, at) => start + at * step);
}

/**
 * A slice of a table or an array, as rows. An array's last two axes are rows and columns, and its
 * planes follow one another, with a leading column for each further axis.
 */
export class SlicedTable {
  private constructor(
    readonly table: Table,
    private readonly open: (at: number[]) => Promise<Table>,
    private readonly outer: Axis[],
    private readonly rows: AxisRange,
    private readonly chooseColumns: () => number[],
  ) {}

  static async of(
    object: Hdf5Object,
    { mode, slice, columns }: SliceRequest,
  ): Promise<SlicedTable> {
    const whole = await rowsOf(object, { mode });
    const { axes, rowCount, columnCount } = whole.description;
    const shape = axes?.map((axis) => axis.size) ?? [rowCount, columnCount];
    const ranges: Axis[] = (
      slice === undefined ? shape.map(wholeAxis) : parseSlice(slice, shape)
    ).map((range, axis) => ({ ...range, axis, name: axes?.[axis]?.name ?? `dim_${axis}` }));

    const free = axes ? ranges.filter((range) => !range.isIndex) : ranges;
    const [rows = ranges[0], across] = free.slice(-2);
    const outer = free.slice(0, -2);
    if (!rows) throw new Fault(`${object.path} has no rows`);

    const open = (at: number[]): Promise<Table> => {
      const plane: Plane = { rowAxis: rows.axis, columnAxis: across?.axis ?? null, at: [] };
      plane.at = ranges.map(({ start, step, count }, axis) => {
        const taken = at[outer.findIndex((range) => range.axis === axis)] ?? 0;
        return count === 0 ? 0 : start + taken * step;
      });
      return axes ? tableOf(object, { mode, plane }) : Promise.resolve(whole);
    };

    const table = await open([]);
    const chooseColumns = (): number[] =>
      columns?.map((name) => columnNamed(table, name)) ??
      positionsOf(across ?? wholeAxis(table.description.columnCount));
    return new SlicedTable(table, open, outer, rows, chooseColumns);
  }

  /** Whether it is one run of the rows of `table`. */
  get isPart(): boolean {
    return this.outer.length === 0 && this.rows.step === 1;
  }

  /** What it takes of `table`, where that is one run of its rows. */
  get part(): { rows: Span; columns?: number[] } {
    const { outer, rows, table } = this;
    if (outer.length > 0)
      throw new Fault('a filter or a sort takes one plane of an array; choose it with --slice');
    if (rows.step !== 1)
      throw new Fault('a filter or a sort takes no slice with a step between its rows');

    const columns = this.chooseColumns();
    return columns.length === table.description.columnCount &&
      columns.every((position, at) => position === at)
      ? { rows }
      : { rows, columns };
  }

  get rowCount(): number {
    return elementCount(this.outer.map((range) => range.count)) * this.rows.count;
  }

  get columns(): Column[] {
    const type = { kind: 'integer', bits: 64, signed: false } as const;
    const leading = this.outer.map(({ name }) => ({ name, type, label: 'position' }));
    return [...leading, ...this.chooseColumns().map((position) => this.table.column(position))];
  }

  /** A vector for each of `columns`, batch by batch. */
  async *read({ start, count }: Span): AsyncGenerator<{ count: number; vectors: Vector[] }> {
    const { outer, rows } = this;
    const positions = this.chooseColumns();
    const batch = Math.ceil(CELLS_AT_ONCE / Math.max(1, positions.length) / rows.step);

    for (let row = start; row < start + count;) {
      const at = unflatten(
        Math.floor(row / rows.count),
        outer.map((range) => range.count),
      );
      const leading = outer.map((range, axis) => range.start + (at[axis] ?? 0) * range.step);
      const table = await this.open(at);
      const first = row % rows.count;
      const inPlane = { start: first, count: Math.min(rows.count - first, start + count - row) };

      for (const part of slices(inPlane, batch)) {
        const span = {
          start: rows.start + part.start * rows.step,
          count: (part.count - 1) * rows.step + 1,
        };
        const taken = new Int32Array(part.count).map((_, at) => at * rows.step);
        const vectors = (await table.read(span, positions)).map((vector) => {
          if (vector.error) throw Fault.revive(vector.error);
          return rows.step === 1 ? vector : pick(vector, taken);
        });
        const places = leading.map((position) => ({
          values: new BigUint64Array(part.count).fill(BigInt(position)),
        }));
        yield { count: part.count, vectors: [...places, ...vectors] };
      }
      row += inPlane.count;
    }
  }
}

import { Fault } from '../../../protocol/fault';
import type { Plane, Span, TableDescription } from '../../../protocol/view';
import type { Selection } from '../hdf5/source';

/** The last two axes, since a stack of images has its frames first. */
function defaultPlane(shape: number[]): Plane {
  const at = shape.map(() => 0);
  if (shape.length < 2) return { rowAxis: 0, columnAxis: null, at };
  return { rowAxis: shape.length - 2, columnAxis: shape.length - 1, at };
}

function checkPlane({ rowAxis, columnAxis, at }: Plane, shape: number[]): void {
  const isAxis = (axis: number | null): boolean => axis === null || axis < shape.length;
  const isInside = (position: number, axis: number): boolean =>
    axis === rowAxis || axis === columnAxis || position < Math.max(1, shape[axis] ?? 0);

  const sound = isAxis(rowAxis) && isAxis(columnAxis) && rowAxis !== columnAxis;
  if (!sound || at.length !== shape.length || !at.every(isInside)) {
    throw new Fault(`that plane is not part of an array of ${shape.join(' × ')}`);
  }
}

/** Neighbouring columns, as runs that one read each can serve. */
export function runsOf(columns: number[]): Span[] {
  const runs: Span[] = [];
  for (const column of columns) {
    const last = runs.at(-1);
    if (last && last.start + last.count === column) last.count++;
    else runs.push({ start: column, count: 1 });
  }
  return runs;
}

/** Maps the rows and columns of a table to the elements of an array. */
export class ArrayPlane {
  private readonly plane: Plane;

  constructor(
    private readonly shape: number[],
    plane?: Plane,
  ) {
    const chosen = shape.length >= 2 ? plane : undefined;
    if (chosen) checkPlane(chosen, shape);
    this.plane = chosen ?? defaultPlane(shape);
  }

  get hasColumnAxis(): boolean {
    return this.plane.columnAxis !== null;
  }

  /** Without a column axis, the columns are the `parts` of an element. */
  describe(axisNames: (string | undefined)[], parts = 1): TableDescription {
    const { shape, plane } = this;
    const { rowAxis, columnAxis } = plane;
    const isHollow = shape.some((size, axis) => size === 0 && axis !== columnAxis);

    return {
      layout: null,
      rowCount: isHollow ? 0 : (shape[rowAxis] ?? 1),
      columnCount: columnAxis === null ? parts : (shape[columnAxis] ?? 0),
      indexColumns: 0,
      ...(shape.length >= 2 && {
        axes: shape.map((size, axis) => ({ size, name: axisNames[axis] })),
        plane,
      }),
    };
  }

  /** Along a column axis, a column's name is its position. */
  findColumns(name: string): number[] {
    const size = this.shape[this.plane.columnAxis ?? -1] ?? 0;
    return /^(0|[1-9]\d*)$/.test(name) && Number(name) < size ? [Number(name)] : [];
  }

  selection(rows: Span, columns?: Span): Selection {
    const { rowAxis, columnAxis, at } = this.plane;
    const spans = at.map((start, axis) => {
      if (axis === rowAxis) return rows;
      return axis === columnAxis && columns ? columns : { start, count: 1 };
    });
    return { start: spans.map((span) => span.start), count: spans.map((span) => span.count) };
  }

  /** How many elements apart the rows, and the columns, lie in what `selection` reads. */
  strides(rows: Span, columns: Span): [down: number, across: number] {
    const { rowAxis, columnAxis } = this.plane;
    return columnAxis === null || rowAxis < columnAxis ? [columns.count, 1] : [1, rows.count];
  }

  index(row: number, column: number): number[] {
    return this.selection({ start: row, count: 1 }, { start: column, count: 1 }).start;
  }

  get rowAxis(): number {
    return this.plane.rowAxis;
  }

  /** The reverse of `index`, for an element that lies in this plane. */
  cellAt(index: number[]): { row: number; column: number } | undefined {
    const { rowAxis, columnAxis, at } = this.plane;
    const isShown = (position: number, axis: number): boolean =>
      axis === rowAxis || axis === columnAxis || position === at[axis];

    if (!index.every(isShown)) return undefined;
    return { row: index[rowAxis] ?? 0, column: index[columnAxis ?? -1] ?? 0 };
  }
}

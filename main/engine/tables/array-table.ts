import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Input } from '../../../protocol/value';
import type { Plane, Span, TableDescription } from '../../../protocol/view';
import type { Dataset } from '../hdf5/dataset';
import type { Selection } from '../hdf5/source';
import { decodeVector, storedColumn } from '../hdf5/values/vector';
import { leavesOf } from './leaves';
import {
  positionsNamed,
  type CellMark,
  type CellWrite,
  type StoredCell,
  type Table,
} from './table';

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
function runsOf(columns: number[]): Span[] {
  const runs: Span[] = [];
  for (const column of columns) {
    const last = runs.at(-1);
    if (last && last.start + last.count === column) last.count++;
    else runs.push({ start: column, count: 1 });
  }
  return runs;
}

/**
 * A dataset's stored values: one plane of an array, or with no column axis, a line of elements
 * whose fields are the columns.
 */
export class ArrayTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];
  private readonly plane: Plane;

  constructor(
    readonly dataset: Dataset,
    plane?: Plane,
    axisNames: (string | undefined)[] = [],
  ) {
    const shape = dataset.shape ?? [0];
    const isArray = shape.length >= 2;
    if (plane && isArray) checkPlane(plane, shape);
    this.plane = (isArray ? plane : undefined) ?? defaultPlane(shape);
    this.datasets = [dataset];

    const { rowAxis, columnAxis } = this.plane;
    const isHollow = shape.some((size, axis) => size === 0 && axis !== columnAxis);
    this.description = {
      layout: null,
      rowCount: isHollow ? 0 : (shape[rowAxis] ?? 1),
      columnCount: columnAxis === null ? leavesOf(dataset.type).length : (shape[columnAxis] ?? 0),
      indexColumns: 0,
      ...(isArray && {
        axes: shape.map((size, axis) => ({ size, name: axisNames[axis] })),
        plane: this.plane,
      }),
    };
  }

  column(position: number): Column {
    const { type } = this.dataset;
    const leaf = this.plane.columnAxis === null ? leavesOf(type)[position] : undefined;
    return leaf ? storedColumn(leaf.name, leaf.type) : storedColumn(String(position), type);
  }

  findColumns(name: string): number[] {
    if (this.plane.columnAxis === null) return positionsNamed(leavesOf(this.dataset.type), name);
    return /^(0|[1-9]\d*)$/.test(name) && Number(name) < this.description.columnCount
      ? [Number(name)]
      : [];
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const { rowAxis, columnAxis } = this.plane;
    const { count } = rows;

    if (columnAxis === null) {
      const elements = await this.dataset.read(this.selection(rows));
      const leaves = leavesOf(elements.type);
      const stride = elements.type.size;
      return columns.flatMap((column) => {
        const leaf = leaves[column];
        return leaf ? [decodeVector(elements, { ...leaf, stride, count })] : [];
      });
    }

    const vectors: Vector[] = [];
    for (const run of runsOf(columns)) {
      const elements = await this.dataset.read(this.selection(rows, run));
      const { type } = elements;
      const [stride, across] = rowAxis < columnAxis ? [run.count, 1] : [1, count];

      for (let column = 0; column < run.count; column++) {
        const offset = column * across * type.size;
        vectors.push(decodeVector(elements, { type, offset, stride: stride * type.size, count }));
      }
    }
    return vectors;
  }

  storedCell(row: number, column: number): StoredCell {
    const { dataset } = this;
    const index = this.selection({ start: row, count: 1 }, { start: column, count: 1 }).start;
    const leaf = this.plane.columnAxis === null ? leavesOf(dataset.type)[column] : undefined;
    return leaf && leaf.type !== dataset.type
      ? { dataset, index, leaf: leaf.name }
      : { dataset, index };
  }

  cellsStoredAt({ path, index, leaf }: CellMark): { row: number; column: number }[] {
    const { place, content } = this.dataset;
    if (path !== place.path || place.file !== content.file) return [];

    const { rowAxis, columnAxis, at } = this.plane;
    const isShown = (position: number, axis: number): boolean =>
      axis === rowAxis || axis === columnAxis || position === at[axis];
    if (!index.every(isShown)) return [];

    const row = index[rowAxis] ?? 0;
    if (columnAxis !== null) return [{ row, column: index[columnAxis] ?? 0 }];

    const columns =
      leaf === undefined ? [...leavesOf(this.dataset.type).keys()] : this.findColumns(leaf);
    return columns.map((column) => ({ row, column }));
  }

  planWrite(row: number, column: number, value: Input): Promise<CellWrite[]> {
    return Promise.resolve([{ ...this.storedCell(row, column), value }]);
  }

  private selection(rows: Span, columns?: Span): Selection {
    const { rowAxis, columnAxis, at } = this.plane;
    const spans = at.map((start, axis) => {
      if (axis === rowAxis) return rows;
      return axis === columnAxis && columns ? columns : { start, count: 1 };
    });
    return { start: spans.map((span) => span.start), count: spans.map((span) => span.count) };
  }
}

import type { Column, Vector } from '../../../protocol/column';
import type { Input } from '../../../protocol/value';
import type { Plane, Span, TableDescription } from '../../../protocol/view';
import type { Dataset } from '../hdf5/dataset';
import { decodeVector, storedColumn } from '../hdf5/values/vector';
import { ArrayPlane, runsOf } from './array-plane';
import { storedDirect, type Direct } from './direct';
import { leavesOf, type Leaf } from './leaves';
import { positionsNamed, type CellMark, type CellWrite, type Table } from './table';

/**
 * A dataset's stored values: one plane of an array, or with no column axis, a line of elements
 * whose fields are the columns.
 */
export class ArrayTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];
  private readonly plane: ArrayPlane;

  constructor(
    readonly dataset: Dataset,
    plane?: Plane,
    axisNames: (string | undefined)[] = [],
  ) {
    this.plane = new ArrayPlane(dataset.shape ?? [0], plane);
    this.description = this.plane.describe(axisNames, this.leaves.length);
    this.datasets = [dataset];
  }

  private get leaves(): Leaf[] {
    return this.plane.hasColumnAxis ? [] : leavesOf(this.dataset.type);
  }

  column(position: number): Column {
    const { name = String(position), type = this.dataset.type } = this.leaves[position] ?? {};
    return storedColumn(name, type);
  }

  findColumns(name: string): number[] {
    const { plane, leaves } = this;
    return plane.hasColumnAxis ? plane.findColumns(name) : positionsNamed(leaves, name);
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const { plane, dataset } = this;
    const { count } = rows;

    if (!plane.hasColumnAxis) {
      const elements = await dataset.read(plane.selection(rows));
      const leaves = leavesOf(elements.type);
      const stride = elements.type.size;
      return columns.flatMap((column) => {
        const leaf = leaves[column];
        return leaf ? [decodeVector(elements, { ...leaf, stride, count })] : [];
      });
    }

    const vectors: Vector[] = [];
    for (const run of runsOf(columns)) {
      const elements = await dataset.read(plane.selection(rows, run));
      const { type } = elements;
      const [down, across] = plane.strides(rows, run);
      for (let column = 0; column < run.count; column++) {
        const offset = column * across * type.size;
        vectors.push(decodeVector(elements, { type, offset, stride: down * type.size, count }));
      }
    }
    return vectors;
  }

  direct(position: number): Direct | undefined {
    const { dataset, plane } = this;
    if (!dataset.shape?.length) return undefined;

    const { type = dataset.type, offset = 0 } = this.leaves[position] ?? {};
    return storedDirect({
      dataset,
      axis: plane.rowAxis,
      at: plane.index(0, position),
      type,
      offset,
    });
  }

  cellsStoredAt({ path, index, leaf }: CellMark): { row: number; column: number }[] {
    const { place, content } = this.dataset;
    const cell = path === place.path && place.file === content.file && this.plane.cellAt(index);
    if (!cell) return [];
    if (this.plane.hasColumnAxis) return [cell];

    const columns = leaf === undefined ? [...this.leaves.keys()] : this.findColumns(leaf);
    return columns.map((column) => ({ row: cell.row, column }));
  }

  planWrite(row: number, column: number, value: Input): Promise<CellWrite[]> {
    const { dataset } = this;
    const leaf = this.leaves[column];
    const part = leaf && leaf.type !== dataset.type ? { leaf: leaf.name } : {};
    return Promise.resolve([{ dataset, index: this.plane.index(row, column), ...part, value }]);
  }
}

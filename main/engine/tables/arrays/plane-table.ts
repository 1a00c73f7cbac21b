import type { Column, Vector } from '../../../../protocol/column';
import type { Input } from '../../../../protocol/value';
import type { Plane, Span, TableDescription } from '../../../../protocol/view';
import type { Dataset } from '../../hdf5/dataset';
import { ArrayPlane, runsOf } from '../array-plane';
import type { Direct } from '../direct';
import type { CellWrite, Table } from '../table';
import type { LogicalArray } from './logical-array';
import { pick, stridedPositions } from './pick';
import { directAlong } from './shortcut';

/** One plane of a logical array, with the same columns and axes as stored values have. */
export class PlaneTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];
  private readonly plane: ArrayPlane;

  constructor(
    layout: string,
    private readonly array: LogicalArray,
    plane?: Plane,
    axisNames: (string | undefined)[] = [],
  ) {
    this.plane = new ArrayPlane(array.shape, plane);
    this.description = { ...this.plane.describe(axisNames), layout };
    this.datasets = array.datasets;
  }

  column(position: number): Column {
    return { ...this.array.element, name: this.plane.hasColumnAxis ? String(position) : 'value' };
  }

  findColumns(name: string): number[] {
    if (this.plane.hasColumnAxis) return this.plane.findColumns(name);
    return name === 'value' ? [0] : [];
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const vectors: Vector[] = [];

    for (const run of runsOf(columns)) {
      const block = await this.array.read(this.plane.selection(rows, run));
      const [stride, across] = this.plane.strides(rows, run);

      for (let column = 0; column < run.count; column++) {
        vectors.push(pick(block, stridedPositions([rows.count], [stride], column * across)));
      }
    }
    return vectors;
  }

  direct(position: number): Direct | undefined {
    return directAlong(this.array, this.plane.rowAxis, this.plane.index(0, position));
  }

  planWrite(row: number, column: number, value: Input): Promise<CellWrite[]> {
    return this.array.planWrite(this.plane.index(row, column), value);
  }
}

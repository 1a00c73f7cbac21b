import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Input } from '../../../protocol/value';
import type { Span, TableDescription } from '../../../protocol/view';
import type { Dataset } from '../hdf5/dataset';
import type { Elements } from '../hdf5/values/elements';
import type { Direct } from './direct';
import { positionsNamed, type Categories, type CellWrite, type Table } from './table';

/** The rows being read. Columns that lie in one dataset share its read. */
export interface Batch {
  rows: Span;
  elements(dataset: Dataset): Promise<Elements>;
}

/** One column of a layout: what it is, and how to read and write it. */
export interface ColumnSource {
  column: Column;
  direct?: Direct | undefined;
  categories?: Categories | undefined;
  read(batch: Batch): Promise<Vector>;
  planWrite?(row: number, value: Input): Promise<CellWrite[]>;
}

export interface ColumnTableParts {
  layout: string;
  rowCount: number;
  /** Index columns first. */
  columns: ColumnSource[];
  indexColumns: number;
  datasets: Dataset[];
}

export function failedVector(error: unknown): Vector {
  return { values: [], error: Fault.from(error).toData() };
}

export const UNREADABLE = 'unreadable';

/** A column whose metadata is broken. It says so in its own place, and the others still work. */
export function brokenColumn(name: string, error: unknown): ColumnSource {
  return {
    column: { name, type: { kind: 'mixed' }, label: UNREADABLE },
    read: () => Promise.reject(Fault.from(error).at(`column ${JSON.stringify(name)}`)),
  };
}

function batchOf(rows: Span): Batch {
  const reads = new Map<Dataset, Promise<Elements>>();
  return {
    rows,
    elements(dataset) {
      const read = reads.get(dataset) ?? dataset.readRows(rows);
      reads.set(dataset, read);
      return read;
    },
  };
}

/** The table of a layout that has a list of named columns, which is most of them. */
export class ColumnTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];
  private readonly sources: ColumnSource[];

  constructor({ layout, rowCount, columns, indexColumns, datasets }: ColumnTableParts) {
    this.description = { layout, rowCount, columnCount: columns.length, indexColumns };
    this.sources = columns;
    this.datasets = datasets;
  }

  column(position: number): Column {
    return this.source(position).column;
  }

  findColumns(name: string): number[] {
    return positionsNamed(
      this.sources.map((source) => source.column),
      name,
    );
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const batch = batchOf(rows);
    const vectors: Vector[] = [];

    for (const position of columns) {
      try {
        vectors.push(await this.source(position).read(batch));
      } catch (error) {
        vectors.push(failedVector(error));
      }
    }
    return vectors;
  }

  direct(position: number): Direct | undefined {
    return this.source(position).direct;
  }

  categories(position: number): Categories | undefined {
    return this.source(position).categories;
  }

  async planWrite(row: number, column: number, value: Input): Promise<CellWrite[]> {
    const source = this.source(column);
    if (!source.planWrite) {
      throw new Fault(
        `a ${source.column.label} column of this ${this.description.layout} cannot be edited`,
      );
    }
    return source.planWrite(row, value);
  }

  private source(position: number): ColumnSource {
    const source = this.sources[position];
    if (!source) throw new RangeError(`there is no column ${position}`);
    return source;
  }
}

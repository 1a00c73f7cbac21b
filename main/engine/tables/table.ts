import type { Column, ColumnType, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Input, Value } from '../../../protocol/value';
import type { Plane, Span, TableDescription } from '../../../protocol/view';
import type { DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import type { Hdf5Object } from '../hdf5/object';
import type { Direct } from './direct';

/** Where a cell's value is stored. */
export interface StoredCell {
  dataset: Dataset;
  index: number[];
  /** The part of a compound element, by its flattened name such as `pos.x` or `v[2]`. */
  leaf?: string;
}

/** A stored cell as History remembers it, with the dataset's path of hard links. */
export interface CellMark extends Omit<StoredCell, 'dataset'> {
  path: string;
}

export interface CellWrite extends StoredCell {
  value: Input;
  /** Encodes the value as this type of the same size, where the stored one would misread it. */
  as?: DataType;
  /** The only bits of a stored byte that take on the value's. */
  bits?: number;
}

/** What `planWrite` throws where the value can be stored only by writing its whole column anew. */
export class StoredWhole extends Fault {
  constructor() {
    super('this column is stored in one piece');
  }
}

/** The closed set that a column of labels takes its values from. */
export interface Categories {
  type: ColumnType;
  /** Whether the author gave their order a meaning. */
  isOrdered: boolean;
  /** In their order. */
  labels(): Promise<Value[]>;
}

/** Rows and typed columns. The grid, the command line and every later feature know only this. */
export interface Table {
  readonly description: TableDescription;

  /** Columns are asked for one by one, since an array may have billions. */
  column(position: number): Column;
  /** Every position with that name. */
  findColumns(name: string): number[];

  /**
   * One vector a column. `rows` lies within the table. A column that cannot be read gets a vector
   * with `error`, so that the others still show; a throw fails them all.
   */
  read(rows: Span, columns: number[]): Promise<Vector[]>;

  /**
   * The stored values that change when a cell takes `value`, or a fault that says why it cannot.
   * A table without this cannot be edited.
   */
  planWrite?(row: number, column: number, value: Input): Promise<CellWrite[]>;

  /**
   * The cells that show a stored value, for marking unsaved edits. A table without this marks
   * those that were edited by row and column.
   */
  cellsStoredAt?(cell: CellMark): { row: number; column: number }[];

  /** A faster way to a column's values, where there is one. */
  direct?(position: number): Direct | undefined;
  categories?(position: number): Categories | undefined;

  /** The datasets behind the table, for its warnings and its size. */
  readonly datasets: Dataset[];
}

/** A convention by which some library stores a table in HDF5. */
export interface Layout {
  /** In words, for the tree and for errors: `pandas table`. */
  name: string;

  /** The group's members are the author's own objects, not storage, so the tree lists them. */
  browsable?: true;
  /** Runs for every row of the tree, so it looks at little more than a few attributes. */
  recognises(object: Hdf5Object): Promise<boolean>;
  /** Reads metadata, but no rows. Throws a fault with the reason where the layout is broken. */
  open(object: Hdf5Object, plane?: Plane): Promise<Table>;
}

export function positionsNamed(columns: readonly { name: string }[], name: string): number[] {
  return columns.flatMap((column, position) => (column.name === name ? [position] : []));
}

export function columnNames(table: Table): string[] {
  return Array.from({ length: table.description.columnCount }, (_, at) => table.column(at).name);
}

/** What may make the table's values mislead. */
export async function warningsOf(table: Table): Promise<string[]> {
  const warnings: string[] = [];
  for (const dataset of table.datasets) warnings.push(...(await dataset.warnings()));
  return [...new Set(warnings)];
}

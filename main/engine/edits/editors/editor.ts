import type { Vector } from '../../../../protocol/column';
import type { Fault } from '../../../../protocol/fault';
import type { Input } from '../../../../protocol/value';
import type { Span } from '../../../../protocol/view';
import type { IntegerType } from '../../hdf5/data-type';
import type { NewValues } from '../columns/new-values';
import type { Splice } from '../datasets/splice';
import type { StorageWishes } from '../datasets/storage';

/** New values for some rows of a column. `read` gives `undefined`, or nothing, for a row that stays. */
export interface Changes {
  rows: Span;
  read: (rows: Span) => Promise<(Input | undefined)[]>;
}

/** A column as it is to be: the one that was at `from`, perhaps with other values, or a new one. */
export interface PlannedColumn {
  name: string;
  from?: number;
  values?: NewValues;
  /** The bytes that its text is to have room for. */
  width?: number;
}

/** Changes the rows and columns of one layout, and keeps all that its library expects. */
export interface TableEditor {
  /** Whether a cell that a new row leaves out is to be missing, where the column can say so. */
  readonly hasGaps: boolean;

  spliceRows(splice: Splice): Promise<void>;

  /** The columns that `reshape` counts, where they are not those of the Table. */
  readonly fields?: string[];
  /** `plan` lists all columns, index columns first. */
  reshape(plan: PlannedColumn[]): Promise<void>;

  /** After the Table has refused a value: removes the cause if it can, and says whether it did. */
  admit?(position: number, value: Input, refusal: Fault): Promise<boolean>;
  /** For a column that the Table has found to be `StoredWhole`. */
  rewriteColumn?(
    position: number,
    changes: Changes,
    blame: (error: unknown, row: number) => Fault,
  ): Promise<void>;
}

export interface NewCategories {
  labels: string[];
  isOrdered: boolean;
  hasGaps: boolean;
  type: IntegerType;
  /** Positions among the labels. A missing value is -1. */
  codes: (rows: Span) => Promise<Vector>;
}

/** A layout leaves out what it has no place for. */
export interface NewColumn {
  name: string;
  values: NewValues;
  unit?: string | undefined;
  categories?: NewCategories | undefined;
  /** Whether it is one of pandas' data columns. It is, unless this says otherwise. */
  isQueryable?: boolean | undefined;
}

/** All that a new table is made from. */
export interface NewTable {
  rowCount: number;
  columns: NewColumn[];
  /** For pandas. Without any level, the index counts the rows. */
  index: NewColumn[];
  storage?: StorageWishes | undefined;
}

import type { Fault } from '../../../../protocol/fault';
import type { Input } from '../../../../protocol/value';
import type { Span } from '../../../../protocol/view';
import type { NewValues } from '../columns/new-values';
import type { Splice } from '../datasets/splice';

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

/** All that a new table is made from. */
export interface NewTable {
  rowCount: number;
  columns: { name: string; values: NewValues }[];
  /** For pandas: 64-bit integers, or nanoseconds without a zone. */
  index: NewValues;
}

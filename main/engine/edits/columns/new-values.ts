import type { ColumnType, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import type { DataType } from '../../hdf5/data-type';
import type { Stored } from '../../hdf5/values/elements';
import type { Job } from '../../jobs/job';
import { slices } from '../../tables/spans';
import { convertVector } from './convert';
import { formLabel, type Form } from './form';
import { pack } from './pack';

export const ROWS_A_BATCH = 65_536;

export interface Values {
  type: ColumnType;
  read(rows: Span): Promise<Vector>;
}

export function rowsFrom(start: number): (row: number) => string {
  return (row) => `row ${start + row}`;
}

/** Batches of rows, with a pause and a report of progress after each. */
export async function* batches(rows: Span, job: Job): AsyncGenerator<Span> {
  for (const batch of slices(rows, ROWS_A_BATCH)) {
    yield batch;
    await job.pause(() => ({
      done: batch.start + batch.count - rows.start,
      total: rows.count,
      unit: 'rows',
    }));
  }
}

/** The values of a column that is about to be stored. They are worked out anew on each pass. */
export class NewValues {
  constructor(
    readonly form: Form,
    private readonly source: Values,
    readonly count: number,
    private readonly job: Job,
    /** For errors, where there are several columns. */
    private readonly name?: string,
  ) {}

  async read(rows: Span): Promise<Vector> {
    return convertVector(
      this.source.type,
      await this.source.read(rows),
      this.form,
      this.placeFrom(rows.start),
    );
  }

  /** For a layout without masks, where only floats and times have a value that means missing. */
  async packed(type: DataType, rows: Span): Promise<Stored> {
    const { form } = this;
    const vector = await this.read(rows);
    const gap = form.kind === 'float' || 'unit' in form ? -1 : (vector.missing?.indexOf(1) ?? -1);
    if (gap >= 0)
      throw new Fault(
        `${this.placeFrom(rows.start)(gap)} has no value, which a column of ${formLabel(form)} cannot say here`,
      );
    return pack(type, vector, this.placeFrom(rows.start));
  }

  async *vectors(): AsyncGenerator<Vector> {
    for await (const rows of batches({ start: 0, count: this.count }, this.job))
      yield await this.read(rows);
  }

  private placeFrom(start: number): (row: number) => string {
    const inColumn = this.name === undefined ? '' : `, column ${JSON.stringify(this.name)}`;
    return (row) => rowsFrom(start)(row) + inColumn;
  }
}

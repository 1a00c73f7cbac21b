import type { ColumnType, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import { INT64, type DataType } from '../../hdf5/data-type';
import { plainStored, type Stored } from '../../hdf5/values/elements';
import type { Job } from '../../jobs/job';
import { isUtf8Name, textEncoder } from '../../tables/pandas/text';
import { slices } from '../../tables/spans';
import { convertVector } from './convert';
import { formLabel, formOfType, typeOfForm, type Form } from './form';
import { pack } from './pack';
import { encodeTexts, padTexts, type Texts } from './texts';

export const ROWS_A_BATCH = 65_536;

export interface Values {
  type: ColumnType;
  read(rows: Span): Promise<Vector>;
  /** The same in UTF-8, for text that is at hand that way. */
  texts?: ((rows: Span) => Promise<Texts>) | undefined;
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

const ROW_NUMBERS: Values = {
  type: { kind: 'integer', bits: 64, signed: true },
  read({ start, count }) {
    const values = new BigInt64Array(count);
    const halves = new Uint32Array(values.buffer);
    for (let row = 0; row < count; row++) {
      halves[2 * row] = start + row;
      halves[2 * row + 1] = (start + row) / 2 ** 32;
    }
    return Promise.resolve({ values });
  },
};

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

  as(form: Form): NewValues {
    return new NewValues(form, this.source, this.count, this.job, this.name);
  }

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
    if (this.source.texts && type.class === 'string' && !type.variable && type.padding === 'null') {
      const texts = await this.source.texts(rows);
      if (!texts.missing?.includes(1)) return plainStored(padTexts(texts, type.size));
    }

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

  /** With an `encoding`, text that would not read back from it is refused. */
  async texts(rows: Span, encoding?: string): Promise<Texts> {
    if (this.source.texts && isUtf8Name(encoding ?? 'UTF-8')) return this.source.texts(rows);
    return encodeTexts(await this.read(rows), encoding ? textEncoder(encoding) : undefined);
  }

  async *allTexts(encoding?: string): AsyncGenerator<Texts> {
    for await (const rows of batches({ start: 0, count: this.count }, this.job))
      yield await this.texts(rows, encoding);
  }

  private placeFrom(start: number): (row: number) => string {
    const inColumn = this.name === undefined ? '' : `, column ${JSON.stringify(this.name)}`;
    return (row) => rowsFrom(start)(row) + inColumn;
  }
}

export function rowNumbers(count: number, job: Job): NewValues {
  return new NewValues(formOfType(INT64), ROW_NUMBERS, count, job);
}

/** Values that are in memory, and in their form already. */
export function heldValues(form: Form, { values, missing }: Vector, job: Job): NewValues {
  const read = ({ start, count }: Span): Promise<Vector> =>
    Promise.resolve({
      values: values.slice(start, start + count),
      missing: missing?.slice(start, start + count),
    });
  return new NewValues(form, { type: typeOfForm(form), read }, values.length, job);
}

/** Staged columns of numbers as one array. */
import { Fault } from '../../../protocol/fault';
import { formLabel, formOfType } from '../edits/columns/form';
import { NewValues } from '../edits/columns/new-values';
import { rowsAtOnce } from '../hdf5/blocks';
import { copyParts } from '../hdf5/copy-parts';
import { BOOLEAN, floatType, type DataType } from '../hdf5/data-type';
import type { Job } from '../jobs/job';
import { slices } from '../tables/spans';
import { storedElement } from './binary/element';
import type { SourceArray } from './binary/source-array';
import { ByteReader, type Bytes } from './bytes';
import type { Warn } from './importer';
import { commonForm } from './retype';
import { columnCalled } from './rows';
import type { Stage } from './stage';
import type { Span } from '../../../protocol/view';

export interface RecordPart {
  size: number;
  read: (rows: Span) => Promise<Buffer>;
}

/** Each row with its parts one after another. */
export async function* recordBytes(parts: RecordPart[], rowCount: number, job: Job): Bytes {
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  for (const rows of slices({ start: 0, count: rowCount }, rowsAtOnce(size))) {
    const bytes = Buffer.alloc(rows.count * size);
    let offset = 0;
    for (const part of parts) {
      copyParts({ bytes: await part.read(rows), size: part.size }, { bytes, size }, [
        [0, offset, part.size],
      ]);
      offset += part.size;
    }
    yield bytes;
    await job.pause(() => ({ done: rows.start + rows.count, total: rowCount, unit: 'rows' }));
  }
}

export function packedPart(values: NewValues, type: DataType): RecordPart {
  return { size: type.size, read: async (rows) => (await values.packed(type, rows)).bytes };
}

export function isNumeric({ columns }: Stage): boolean {
  return columns.every(({ form }) => 'type' in form || form.kind === 'boolean');
}

/** One column gives one dimension, and more give two. */
export function matrixOf({ columns, rowCount }: Stage, job: Job, warn: Warn): SourceArray {
  const other = columns.find(({ form }) => !('type' in form) && form.kind !== 'boolean');
  if (other)
    throw new Fault(
      `an array holds only numbers, and the ${columnCalled(other.name)} is ${formLabel(other.form)}`,
    );
  if (columns.length === 0) throw new Fault('there are no columns');

  const forms = columns.map(({ form }) => form).filter(({ kind }) => kind !== 'boolean');
  const common = forms.length > 0 ? forms.reduce(commonForm) : ({ kind: 'boolean' } as const);
  const needsNaN = common.kind !== 'float' && columns.some(({ hasGaps }) => hasGaps);
  if (needsNaN) warn('There are gaps, so the array is one of floats, with NaN for them.');

  const form = needsNaN ? formOfType(floatType(8)) : common;
  const type = 'type' in form ? form.type : BOOLEAN;
  const parts = columns.map(({ name, values }) =>
    packedPart(new NewValues(form, values, rowCount, job, name), type),
  );
  return {
    name: '',
    element: storedElement(type),
    shape: columns.length === 1 ? [rowCount] : [rowCount, columns.length],
    isFortran: false,
    open: () => Promise.resolve(new ByteReader(recordBytes(parts, rowCount, job))),
  };
}

/** Any dataset has rows. A list of compounds, PyTables' or not, also has columns: its fields. */
import { Fault } from '../../../../protocol/fault';
import type { Transaction } from '../../document/transaction';
import {
  BOOLEAN,
  fixedText,
  packedCompound,
  TEXT,
  type DataType,
  type Field,
} from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { encodeAll } from '../../hdf5/values/encode';
import { SCALES } from '../../references/scales';
import { formLabel, type Form } from '../columns/form';
import type { NewValues } from '../columns/new-values';
import { rewriteRecords, writeRecords, type NewPart, type RecordPlan } from '../datasets/records';
import type { Splice } from '../datasets/splice';
import { spliceDataset } from '../datasets/splice-dataset';
import { newList } from '../datasets/storage';
import { FLAG } from '../pytables/attributes';
import { isPyTable, reshapePyTable, splicePyTable, type Origins } from '../pytables/table';
import type { NewTable, PlannedColumn, TableEditor } from './editor';

/** As h5py stores it. */
function fieldType(form: Form): DataType {
  if ('type' in form) return form.type;
  if (form.kind === 'boolean') return BOOLEAN;
  if (form.kind === 'text') return form.width ? fixedText(form.width) : TEXT;
  throw new Fault(`HDF5 has no type for a ${formLabel(form)}; pandas and vaex tables have`);
}

/** PyTables has no text of any length, so a column gets room for its longest. */
async function pyTablesType(values: NewValues): Promise<DataType> {
  const { form } = values;
  if (form.kind === 'boolean') return FLAG;
  if (form.kind !== 'text' || form.width) return fieldType(form);

  let width = 1;
  for await (const vector of values.vectors()) {
    for (const text of vector.values) width = Math.max(width, Buffer.byteLength(text as string));
  }
  return fixedText(width);
}

export function widened(type: DataType, width: number): DataType {
  if (type.class !== 'string') throw new Fault('only text can be widened');
  if (type.variable) throw new Fault('this text can already have any length');
  if (width < type.size)
    throw new Fault(`it is already ${type.size} bytes wide; change its type to make it narrower`);
  return { ...type, size: width };
}

export async function refuseIfOnScales(dataset: Dataset): Promise<void> {
  const isScale = (await dataset.textAttribute('CLASS')) === 'DIMENSION_SCALE';
  if (!isScale && !(await dataset.attributeNames()).includes(SCALES)) return;
  throw new Fault(
    'it shares its dimensions with other datasets, through dimension scales, and they would no longer agree',
  );
}

export class CompoundEditor implements TableEditor {
  readonly hasGaps = false;
  readonly fields: string[];
  private readonly stored: Field[];

  constructor(
    private readonly transaction: Transaction,
    private readonly dataset: Dataset,
    isPyTables: boolean,
  ) {
    const { type, shape } = dataset;
    const fields = type.class === 'compound' && shape?.length === 1 ? type.fields : [];
    this.stored = isPyTables ? fields.toSorted((a, b) => a.offset - b.offset) : fields;
    this.fields = this.stored.map(({ name }) => name);
  }

  async spliceRows(splice: Splice): Promise<void> {
    const { transaction, dataset } = this;
    const rank = dataset.shape?.length ?? 0;
    if (rank === 0 || rank > 2)
      throw new Fault(`an array of ${rank} dimensions has no rows to add or delete; resize it`);

    const extendable = Number((await dataset.attribute('EXTDIM')) ?? 0);
    if (extendable > 0)
      throw new Fault(`this EArray grows along axis ${extendable}, not by rows; resize it`);
    await refuseIfOnScales(dataset);
    await ((await isPyTable(dataset)) ? splicePyTable : spliceDataset)(
      transaction,
      dataset,
      splice,
    );
  }

  async reshape(plan: PlannedColumn[]): Promise<void> {
    const { transaction, dataset, stored } = this;
    const isPyTables = await isPyTable(dataset);

    const parts: Omit<Field, 'offset'>[] = [];
    for (const { name, from = -1, values, width } of plan) {
      const type = values
        ? await (isPyTables ? pyTablesType(values) : fieldType(values.form))
        : (stored[from] as Field).type;
      parts.push({ name, type: width ? widened(type, width) : type });
    }

    const record: Required<RecordPlan> = {
      type: packedCompound(parts),
      moves: [],
      parts: [],
      spaces: [],
    };
    const origins: Origins = new Map();
    record.type.fields.forEach(({ name, type, offset }, at) => {
      const { from = -1, values } = plan[at] as PlannedColumn;
      if (values)
        return record.parts.push({ offset, type, read: (rows) => values.packed(type, rows) });

      const old = stored[from] as Field;
      if (old.type === type) origins.set(name, old.name);
      else if (type.class === 'string' && type.padding === 'space')
        record.spaces.push({ start: offset, count: type.size });
      return record.moves.push([old.offset, offset, old.type.size]);
    });

    if (isPyTables) await reshapePyTable(transaction, dataset, record, origins);
    else await rewriteRecords(transaction, dataset, record);
  }
}

export async function createCompound(
  transaction: Transaction,
  path: string,
  { columns, rowCount, storage = {} }: NewTable,
): Promise<void> {
  const type = packedCompound(
    columns.map(({ name, values }) => ({ name, type: fieldType(values.form) })),
  );
  const dataset = newList(type, rowCount, storage);
  await transaction.writer.change(path, { kind: 'createDataset', ...dataset });

  const parts = columns.map(({ values }, at): NewPart => {
    const field = type.fields[at] as Field;
    return { ...field, read: (rows) => values.packed(field.type, rows) };
  });
  await writeRecords(transaction, path, { type, parts }, rowCount);

  if (!columns.some(({ unit }) => unit)) return;
  const [shape, units] = [[columns.length], columns.map(({ unit = '' }) => unit)];
  await transaction.writer.writeAttribute(
    path,
    'units',
    TEXT,
    shape,
    encodeAll(TEXT, shape, units),
  );
}

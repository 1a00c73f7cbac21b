/** What PyTables expects of a dataset that it wrote, whichever view the edit came through. */

import type { Transaction } from '../../document/transaction';
import { integerType, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { encodeAll } from '../../hdf5/values/encode';
import { isFromPyTables } from '../../tables/pytables/attributes';
import { indexesOf } from '../../tables/pytables/indexes';

const CLASSES = ['TABLE', 'ARRAY', 'CARRAY', 'EARRAY', 'VLARRAY'];

function withFullWidth(type: DataType): DataType {
  if (type.class === 'string' && type.padding === 'terminated') return { ...type, padding: 'null' };
  if (type.class === 'array') return { ...type, base: withFullWidth(type.base) };
  if (type.class !== 'compound') return type;
  return {
    ...type,
    fields: type.fields.map((field) => ({ ...field, type: withFullWidth(field.type) })),
  };
}

/** PyTables declares its strings null-terminated, but fills them to the last byte. */
export async function typeToEncode(dataset: Dataset, type: DataType): Promise<DataType> {
  const isPyTables =
    CLASSES.includes((await dataset.textAttribute('CLASS')) ?? '') &&
    (await isFromPyTables(dataset));
  return isPyTables ? withFullWidth(type) : type;
}

/** A stale index makes queries miss rows. A dirty one is ignored, and rebuilt on the next append. */
export async function markIndexesDirty(
  { content, writer }: Transaction,
  table: Dataset,
  field: string[],
): Promise<void> {
  const type = integerType(4, true);
  for (const { group: index, isDirty, field: own } of await indexesOf(table)) {
    const isTouched = field.every((name, depth) => own[depth] === name);
    if (!isTouched || isDirty || index.place.file !== content.file) continue;
    await writer.writeAttribute(
      index.place.path,
      'DIRTY',
      type,
      [],
      encodeAll(type, [], { numeral: '1' }),
    );
  }
}

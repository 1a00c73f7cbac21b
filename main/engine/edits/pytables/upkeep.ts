/** What PyTables expects of a dataset that it wrote, whichever view the edit came through. */

import { baseName, childPath, parentPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import { integerType, type DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import { encodeAll } from '../../hdf5/values/encode';
import { isFromPyTables } from '../../tables/pytables/attributes';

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

async function indexesBelow(object: Hdf5Object | undefined, depth = 0): Promise<Hdf5Object[]> {
  if (object?.kind !== 'group' || depth > 32) return [];
  if ((await object.textAttribute('CLASS'))?.replace(/^C/, '') === 'INDEX') return [object];

  const indexes: Hdf5Object[] = [];
  for (const name of await object.memberNames()) {
    indexes.push(...(await indexesBelow(await object.optionalMember(name), depth + 1)));
  }
  return indexes;
}

/** Where the indexes of the table at `path` are, if it has any. */
export function indexFolderOf(path: string): string {
  return childPath(parentPath(path), `_i_${baseName(path)}`);
}

/** A stale index makes queries miss rows. A dirty one is ignored, and rebuilt on the next append. */
export async function markIndexesDirty(
  { content, writer }: Transaction,
  table: Dataset,
  field: string[],
): Promise<void> {
  if (table.type.class !== 'compound') return;

  const { path } = table.place;
  const folder = await content.object(parentPath(path));
  const name = field.reduce(childPath, baseName(indexFolderOf(path)));
  const below = folder.kind === 'group' ? await folder.optionalMember(name) : undefined;

  const type = integerType(4, true);
  for (const index of await indexesBelow(below)) {
    if (index.place.file !== content.file || (await index.attribute('DIRTY'))) continue;
    await writer.writeAttribute(
      index.place.path,
      'DIRTY',
      type,
      [],
      encodeAll(type, [], { numeral: '1' }),
    );
  }
}

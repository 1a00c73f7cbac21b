/** The row index of a fixed frame or series: one array, or for each level, its values and codes. */
import type { Fault } from '../../../../../protocol/fault';
import type { Input } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import { INT64 } from '../../../hdf5/data-type';
import type { Dataset } from '../../../hdf5/dataset';
import type { Group } from '../../../hdf5/object';
import { lengthOf } from '../../../tables/arrays/logical-array';
import { fixedLevel } from '../../../tables/pandas/fixed-arrays';
import { pythonAttribute, pythonText } from '../../../tables/pytables/attributes';
import { StoredWhole } from '../../../tables/table';
import { writeStored } from '../../cells/write-stored';
import { convertElements } from '../../columns/convert-elements';
import { rewrite } from '../../datasets/rewrite';
import { Splice } from '../../datasets/splice';
import { setPython } from '../../pytables/attributes';
import { widened } from '../compound';
import { spliceArray } from './fixed-arrays';
import { objectOf, readObjects, writeObjects } from './fixed-objects';

export interface IndexLevel {
  /** The array with an element for each row. */
  rows: string;
  /** The array with the level's name and values. */
  values: string;
}

export async function levelsOf(group: Group, key: string): Promise<IndexLevel[]> {
  if ((await pythonText(group, `${key}_variety`)) !== 'multi') return [{ rows: key, values: key }];

  const length = Number(await group.attribute(`${key}_nlevels`));
  return Array.from({ length }, (_, level) => ({
    rows: `${key}_label${level}`,
    values: `${key}_level${level}`,
  }));
}

/** pandas takes a stored frequency on trust. Periods need theirs. */
export async function dropFrequency(transaction: Transaction, index: Dataset): Promise<boolean> {
  if (!(await pythonAttribute(index, 'freq')) || (await pythonText(index, 'kind')) === 'integer')
    return false;
  await setPython(transaction, index.place.path, { freq: null });
  return true;
}

export function widenIndex(transaction: Transaction, index: Dataset, width: number): Promise<void> {
  const type = widened(index.type, width);
  return rewrite(transaction, index, { type }, (elements) =>
    convertElements(elements, type, String),
  );
}

/** An index of text is as wide as its longest label, so a longer one widens it. */
export async function makeRoom(
  transaction: Transaction,
  index: Dataset,
  value: Input,
): Promise<boolean> {
  const width = typeof value === 'string' ? Buffer.byteLength(value) : 0;
  if (index.type.class !== 'string' || width <= index.type.size)
    return dropFrequency(transaction, index);

  await widenIndex(transaction, index, width);
  return true;
}

/** Adds a value to those that a level of a MultiIndex can take. */
export async function extendLevel(
  transaction: Transaction,
  group: Group,
  level: IndexLevel,
  value: Input,
  refusal: Fault,
): Promise<boolean> {
  if (
    refusal.code !== 'notFound' ||
    (await pythonText(await group.dataset(level.values), 'kind')) === 'category'
  )
    return false;

  const count = lengthOf((await fixedLevel(group, level.values)).values);
  await spliceArray(
    transaction,
    await group.dataset(level.values),
    Splice.inserting(count, { start: count, count: 1 }),
  );
  await makeRoom(transaction, await group.dataset(level.values), value);

  try {
    const { values } = await fixedLevel(group, level.values);
    await writeStored(transaction, await values.planWrite([count], value));
  } catch (error) {
    if (!(error instanceof StoredWhole)) throw error;
    const dataset = await group.dataset(level.values);
    const [labels = []] = (await readObjects(dataset)).columns;
    await writeObjects(transaction, dataset, {
      columns: [labels.with(count, objectOf(value, false))],
      isFlat: true,
    });
  }

  // Codes are stored in the fewest bits that held them.
  const codes = await group.dataset(level.rows);
  if (count >= 2 ** (8 * codes.type.size - 1)) {
    await rewrite(transaction, codes, { type: INT64 }, (elements) =>
      convertElements(elements, INT64, String),
    );
  }
  return true;
}

import { Fault } from '../../../../protocol/fault';
import { isReference } from '../../../../protocol/value';
import type { Dataset } from '../../hdf5/dataset';
import type { Group, Hdf5Object } from '../../hdf5/object';
import { coded } from '../arrays/coded';
import { integerArray, storedArray, type LogicalArray } from '../arrays/logical-array';
import { flagMask, masked } from '../arrays/masked';
import { referredObject } from '../arrays/referred-object';

/** pandas' code for a missing category. */
export const NO_CATEGORY = -1;

const NULLABLE = ['nullable-integer', 'nullable-boolean', 'nullable-string-array'];

/** The encodings that store one column as a group. */
export const COLUMN_ENCODINGS = ['categorical', ...NULLABLE];

async function plainValues(element: Hdf5Object): Promise<LogicalArray> {
  if (element.kind === 'dataset') return storedArray(element);

  const encoding = (await element.textAttribute('encoding-type')) ?? '';
  if (element.kind !== 'group' || !NULLABLE.includes(encoding)) {
    throw new Fault(`${element.path} has the encoding "${encoding}", which is not one of a column`);
  }

  const values = storedArray(await element.dataset('values'));
  return masked(values, flagMask(await element.dataset('mask'), values.shape));
}

/** AnnData 0.7 points from the codes into `__categories`, by a reference or a relative path. */
async function linkedCategories(codes: Dataset, frame?: Group): Promise<Hdf5Object | undefined> {
  const link = await codes.attribute('categories');
  if (link === undefined) return undefined;
  if (isReference(link)) return referredObject(codes, link);

  const found = typeof link === 'string' ? await frame?.optionalMember(link) : undefined;
  if (!found) throw new Fault(`the categories of ${codes.path} are not in the file`);
  return found;
}

export async function columnValues(element: Hdf5Object, frame?: Group): Promise<LogicalArray> {
  const orderOf = async (holder: Hdf5Object) => ({
    missingCode: NO_CATEGORY,
    isOrdered: (await holder.attribute('ordered')) === true,
  });

  if (element.kind === 'dataset') {
    const categories = await linkedCategories(element, frame);
    if (categories)
      return coded(integerArray(element), await plainValues(categories), await orderOf(categories));
  }

  if (
    element.kind === 'group' &&
    (await element.textAttribute('encoding-type')) === 'categorical'
  ) {
    const codes = integerArray(await element.dataset('codes'));
    return coded(
      codes,
      await plainValues(await element.member('categories')),
      await orderOf(element),
    );
  }
  return plainValues(element);
}

import { Fault } from '../../../../protocol/fault';
import type { Dataset } from '../../hdf5/dataset';
import type { Group } from '../../hdf5/object';
import { storedArray, type LogicalArray } from '../arrays/logical-array';
import { flagMask, masked } from '../arrays/masked';
import { numpyTimes } from '../arrays/times';
import { nullBitmap } from './null-bitmap';
import { offsetStrings, utf32Strings } from './strings';

/** A dataset whose `dtype` attribute names the NumPy type that HDF5 has no class for. */
export async function typedValues(data: Dataset): Promise<LogicalArray> {
  const dtype = await data.textAttribute('dtype');
  if (dtype === undefined || dtype === 'str') return storedArray(data);
  if (dtype === 'utf32') return utf32Strings(data);

  const times = numpyTimes(storedArray(data), dtype);
  if (!times) throw new Fault(`${data.path} has the unknown dtype ${JSON.stringify(dtype)}`);
  return times;
}

/** A version 2 column: `data`, and beside it what says where strings end and values are missing. */
export async function groupValues(column: Group): Promise<LogicalArray> {
  const data = await column.dataset('data');
  const isText = (await data.textAttribute('dtype')) === 'str';
  const values = isText
    ? offsetStrings(data, await column.dataset('indices'))
    : await typedValues(data);

  if (!isText && (await column.link('mask'))) {
    return masked(values, flagMask(await column.dataset('mask'), values.shape));
  }
  if (await column.link('null_bitmap')) {
    return masked(values, nullBitmap(await column.dataset('null_bitmap'), values.shape));
  }

  return {
    ...values,
    async planWrite(index, value) {
      const { kind } = values.element.type;
      if (value === null && !isText && kind !== 'time' && kind !== 'duration') {
        throw new Fault('this column has no mask or null bitmap, so a value cannot be missing');
      }
      return values.planWrite(index, value);
    },
  };
}

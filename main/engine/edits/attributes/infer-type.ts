import { Fault } from '../../../../protocol/fault';
import { isNumeral, type Input } from '../../../../protocol/value';
import { BOOLEAN, floatType, integerType, TEXT, type DataType } from '../../hdf5/data-type';

const SPECIAL_FLOATS: Input[] = ['NaN', 'Infinity', '-Infinity'];

/** The shape of nested lists, going by the first item of each. Encoding checks the others. */
export function shapeOfLists(input: Input): number[] {
  return Array.isArray(input) ? [input.length, ...shapeOfLists(input[0] ?? null)] : [];
}

function itemsOf(input: Input): Input[] {
  return Array.isArray(input) ? input.flatMap(itemsOf) : [input];
}

function numberType(items: Input[]): DataType {
  const isInteger = (item: Input): boolean => isNumeral(item) && /^[+-]?\d+$/.test(item.numeral);
  if (items.length === 0 || !items.every(isInteger)) return floatType(8);

  const needsUnsigned = items.some((item) => isNumeral(item) && BigInt(item.numeral) >= 2n ** 63n);
  return integerType(8, !needsUnsigned);
}

/** The type that h5py would choose for such a value. */
export function inferType(input: Input): DataType {
  const items = itemsOf(input);

  if (items.length > 0 && items.every((item) => typeof item === 'string')) return TEXT;
  if (items.length > 0 && items.every((item) => typeof item === 'boolean')) return BOOLEAN;
  if (items.every((item) => isNumeral(item) || SPECIAL_FLOATS.includes(item)))
    return numberType(items);

  throw new Fault('the value must be a number, text, true or false, or a list of one of these');
}

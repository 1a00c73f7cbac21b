import { timeUnitSchema } from '../../../../protocol/column';
import { durationText, timeText } from '../../../../protocol/time';
import type { Value } from '../../../../protocol/value';
import { floatType, integerType, type ByteOrder } from '../../hdf5/data-type';
import { decodeValue } from '../../hdf5/values/decode';
import { plainStored } from '../../hdf5/values/elements';
import { readInteger } from '../../hdf5/values/integer';
import { decodeText } from '../../hdf5/values/text';
import { COARSE_UNITS, NOT_A_TIME } from '../arrays/times';
import { periodText } from './period';
import { bytesOf, isInstance, itemsOf, type Pickled } from './pickled';
import { decodeUtf32, withoutPadding } from './strings';

export interface NumpyType {
  /** NumPy's letter for the kind: `f`, `U`, `M`. */
  letter: string;
  size: number;
  order: ByteOrder;
  /** Of a time or duration, such as 15 and `m`. */
  step?: { multiple: bigint; unit: string };
  /** Of a structured type: the names in order, and the dict of (type, offset). */
  record?: { names: Pickled[]; fields: Pickled | undefined };
  /** Of an array field. */
  subarray?: { base: Pickled | undefined; shape: Pickled | undefined };
}

export function numpyTypeOf(dtype: Pickled | undefined): NumpyType | undefined {
  if (!isInstance('numpy.dtype', dtype) || typeof dtype.args[0] !== 'string') return undefined;

  const [, letter, digits] = /^([biufcSUVOMm])(\d{1,9})$/.exec(dtype.args[0]) ?? [];
  const [, mark, subarray, fieldNames, fields, size, , , extra] = itemsOf(dtype.state) ?? [];
  if (!letter) return undefined;

  const [unit, multiple] = itemsOf(itemsOf(extra)?.[1]) ?? [];
  const [base, shape] = itemsOf(subarray) ?? [];
  const names = itemsOf(fieldNames);
  return {
    letter,
    size: typeof size === 'bigint' && size >= 0n ? Number(size) : Number(digits),
    order: mark === '>' ? 'big' : 'little',
    ...(typeof multiple === 'bigint' && {
      step: { multiple, unit: bytesOf(unit)?.toString('latin1', 0, 10) ?? '' },
    }),
    ...(names && { record: { names, fields } }),
    ...(base !== undefined && { subarray: { base, shape } }),
  };
}

/** The type as NumPy's `dtype.str` has it. */
export function numpyTypeText({ letter, size, order, step }: NumpyType): string {
  if (letter === 'O') return '|O';

  const mark = size === 1 || 'SV'.includes(letter) ? '|' : order === 'big' ? '>' : '<';
  const unit = step ? `[${step.multiple === 1n ? '' : step.multiple}${step.unit}]` : '';
  return `${mark}${letter}${letter === 'U' ? size / 4 : size}${unit}`;
}

/** A long double is left out: its format depends on the machine, which a pickle does not name. */
function floatValue(bytes: Buffer, order: ByteOrder): Value | undefined {
  const size = bytes.length;
  if (size !== 2 && size !== 4 && size !== 8) return undefined;
  return decodeValue(floatType(size, order), plainStored(bytes), bytes, 0);
}

function timeValue({ letter, step }: NumpyType, stored: bigint): Value | undefined {
  if (stored === NOT_A_TIME) return null;
  if (!step) return undefined;

  const count = stored * step.multiple;
  if (step.unit === 'Y' || step.unit === 'M') {
    if (letter === 'M') return periodText(count, { unit: step.unit, name: step.unit });
    return count < 0n ? `-P${-count}${step.unit}` : `P${count}${step.unit}`;
  }

  const [factor, name] = COARSE_UNITS.get(step.unit) ?? [1n, step.unit];
  const unit = timeUnitSchema.safeParse(name).data;
  return unit && (letter === 'M' ? timeText : durationText)(count * factor, unit);
}

/** One element that has no parts. `bytes` has the type's size. */
export function numpyScalar(type: NumpyType, bytes: Buffer): Value | undefined {
  const { letter, size, order } = type;
  const integer = (): bigint =>
    BigInt(readInteger(integerType(size, letter !== 'u', order), bytes, 0));

  switch (letter) {
    case 'b':
      return bytes[0] !== 0;
    case 'i':
    case 'u':
      return size >= 1 && size <= 8 ? integer() : undefined;
    case 'f':
      return floatValue(bytes, order);
    case 'c': {
      const r = floatValue(bytes.subarray(0, size / 2), order);
      const i = floatValue(bytes.subarray(size / 2), order);
      return r === undefined || i === undefined ? undefined : new Map(Object.entries({ r, i }));
    }
    case 'M':
    case 'm':
      return size === 8 ? timeValue(type, integer()) : undefined;
    case 'S':
      return decodeText(withoutPadding(bytes));
    case 'U':
      return decodeUtf32(withoutPadding(bytes, 4), order);
    case 'V':
      return bytes.toString('hex');
    default:
      return undefined;
  }
}

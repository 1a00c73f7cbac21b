/** Values in another form. One that does not fit is refused, with its row. */
import { cellValue, inputFor, valueText } from '../../../../protocol/cell';
import type { ColumnType, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import type { Value } from '../../../../protocol/value';
import {
  BOOLEAN,
  floatType,
  integerType,
  type DataType,
  type FloatType,
  type IntegerType,
} from '../../hdf5/data-type';
import { encodeAll } from '../../hdf5/values/encode';
import { integerRange } from '../../hdf5/values/integer';
import { decodeVector, integerArray } from '../../hdf5/values/vector';
import { NANOSECONDS } from '../../query/term';
import { countOfTime, NOT_A_TIME, type TimeType } from '../../tables/arrays/times';
import { formLabel, type Form } from './form';

type Slots = Record<number, unknown>;

/** How to make one form: room for it, what lies under a gap, and one value from another. */
interface Maker {
  values: Vector['values'];
  gap: unknown;
  /** `undefined` leaves the value to `fromShown`, which is slow, and words the refusals. */
  quickly(value: Value): unknown;
  fromShown(shown: Value): unknown;
}

function throughEncoder(type: DataType, kind: ColumnType['kind'], shown: Value): unknown {
  return decodeVector({ ...encodeAll(type, [], inputFor(kind, shown)), type }).values[0];
}

function integers(type: IntegerType, count: number): Maker {
  const [least, most] = integerRange(type);
  const [low, high] = [Number(least), Number(most + 1n)];
  return {
    values: integerArray(type, count),
    gap: type.size === 8 ? 0n : 0,
    quickly(value) {
      const fits =
        typeof value === 'bigint'
          ? value >= least && value <= most
          : typeof value === 'number' && Number.isInteger(value) && value >= low && value < high;
      if (!fits) return undefined;
      return type.size === 8 ? BigInt(value as number) : Number(value);
    },
    fromShown: (shown) => throughEncoder(type, 'integer', shown),
  };
}

function floats(type: FloatType, count: number): Maker {
  const round = type.size === 8 ? Number : Math.fround;
  return {
    values: type.size === 8 ? new Float64Array(count) : new Float32Array(count),
    gap: NaN,
    quickly(value) {
      if (typeof value !== 'number' && typeof value !== 'bigint') return undefined;
      const near = round(Number(value));
      if (typeof value === 'bigint' && (!Number.isFinite(near) || BigInt(near) !== value)) {
        throw new Fault(`${value} would lose digits as ${formLabel({ kind: 'float', type })}`);
      }
      return near === value || (type.size > 2 && near !== 0 && Number.isFinite(near))
        ? near
        : undefined;
    },
    fromShown: (shown) => throughEncoder(type, 'float', shown),
  };
}

function times(form: TimeType, from: ColumnType, count: number): Maker {
  const checked = (units: bigint): bigint => {
    if (BigInt.asIntN(64, units) === units && units !== NOT_A_TIME) return units;
    throw new Fault(`the value lies outside the range of a ${formLabel(form)}`);
  };
  const isAlike =
    from.kind === form.kind &&
    (form.kind !== 'time' || from.kind !== 'time' || !form.zone === !from.zone);

  return {
    values: new BigInt64Array(count),
    gap: NOT_A_TIME,
    quickly(value) {
      if (!isAlike || typeof value !== 'bigint') return undefined;
      const [nanoseconds, step] = [value * NANOSECONDS[from.unit], NANOSECONDS[form.unit]];
      return nanoseconds % step === 0n ? checked(nanoseconds / step) : undefined;
    },
    fromShown: (shown) =>
      checked(countOfTime(typeof shown === 'string' ? shown : briefJson(shown), form)),
  };
}

function makerOf(form: Form, from: ColumnType, count: number): Maker {
  const slowly = { quickly: () => undefined };
  const isTime = 'unit' in from;

  switch (form.kind) {
    case 'integer':
      return {
        ...integers({ ...integerType(form.type.size, form.type.signed) }, count),
        ...(isTime && slowly),
      };
    case 'float':
      return { ...floats(floatType(form.type.size as 2 | 4 | 8), count), ...(isTime && slowly) };
    case 'boolean':
      return {
        values: new Uint8Array(count),
        gap: 0,
        quickly: (value) =>
          value === true || value === 1 ? 1 : value === false || value === 0 ? 0 : undefined,
        fromShown: (shown) => Number(throughEncoder(BOOLEAN, 'boolean', shown)),
      };
    case 'text':
      return { values: new Array<Value>(count), gap: '', ...slowly, fromShown: valueText };
    default:
      return times(form, from, count);
  }
}

function isInForm(from: ColumnType, { values }: Vector, form: Form): boolean {
  if (Array.isArray(values) || from.kind !== form.kind) return false;
  if (form.kind === 'boolean')
    return values instanceof Uint8Array && values.every((flag) => flag <= 1);
  if (form.kind === 'float') return values.BYTES_PER_ELEMENT === form.type.size;
  if (form.kind === 'integer')
    return (
      values.BYTES_PER_ELEMENT === form.type.size &&
      values.constructor === integerArray(form.type, 0).constructor
    );
  return (
    'unit' in form &&
    'unit' in from &&
    form.unit === from.unit &&
    !('zone' in form && form.zone) === !('zone' in from && from.zone)
  );
}

/** `place` words where a row of the vector lies. NaN and empty text are gaps in other forms. */
export function convertVector(
  from: ColumnType,
  vector: Vector,
  form: Form,
  place: (row: number) => string,
): Vector {
  if (vector.error) throw Fault.revive(vector.error);

  const count = vector.values.length;
  if (!vector.missing?.includes(1) && isInForm(from, vector, form))
    return { values: vector.values };

  const maker = makerOf(form, from, count);
  const slots: Slots = maker.values;
  let missing: Uint8Array | undefined;

  let row = 0;
  try {
    for (; row < count; row++) {
      const value = vector.missing?.[row] ? null : (vector.values[row] ?? null);
      const isNaN = Number.isNaN(value);
      const isGap =
        value === null ||
        (isNaN && form.kind !== 'float') ||
        (value === '' && form.kind !== 'text');

      if (isGap) (missing ??= new Uint8Array(count))[row] = 1;
      slots[row] =
        isGap || isNaN
          ? maker.gap
          : (maker.quickly(value) ?? maker.fromShown(cellValue(from, vector, row)));
    }
  } catch (error) {
    throw Fault.from(error).at(place(row));
  }
  return { values: maker.values, missing };
}

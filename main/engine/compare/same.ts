/** When two values are the same. NaN equals NaN, and without a tolerance 0 differs from -0. */

import type { Tolerance } from '../../../protocol/compare';
import { printJson } from '../../../protocol/json';
import type { Value } from '../../../protocol/value';
import { fieldsOf, type DataType, type FloatType } from '../hdf5/data-type';
import { bitRange, readBits } from '../hdf5/values/bits';
import { decodeValue } from '../hdf5/values/decode';
import { partAt, type Stored } from '../hdf5/values/elements';
import { floatReader } from '../hdf5/values/float';
import { stringBytes } from '../hdf5/values/text';

function isNumber(value: Value): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

function sameNumber(a: number | bigint, b: number | bigint, tolerance?: Tolerance): boolean {
  if (Object.is(a, b)) return true;

  const isWhole = (value: number | bigint): boolean =>
    typeof value === 'bigint' || Number.isInteger(value);
  const gap = Math.abs(
    isWhole(a) && isWhole(b) ? Number(BigInt(a) - BigInt(b)) : Number(a) - Number(b),
  );
  if (!tolerance) return gap === 0 && typeof a !== typeof b;
  return (
    Number.isFinite(gap) && gap <= tolerance.absolute + tolerance.relative * Math.abs(Number(a))
  );
}

export function sameValue(a: Value, b: Value, tolerance?: Tolerance): boolean {
  if (isNumber(a) && isNumber(b)) return sameNumber(a, b, tolerance);
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;

  if (Array.isArray(a) && Array.isArray(b))
    return (
      a.length === b.length && a.every((item, at) => sameValue(item, b[at] ?? null, tolerance))
    );
  if (a instanceof Map && b instanceof Map) {
    const isMatched = ([name, item]: [string, Value]): boolean =>
      b.has(name) && sameValue(item, b.get(name) ?? null, tolerance);
    return a.size === b.size && [...a].every(isMatched);
  }
  return printJson(a) === printJson(b);
}

/** The element at `bytes[at]`. */
export interface Spot {
  type: DataType;
  stored: Stored;
  bytes: Buffer;
  at: number;
}

export function valueAt({ type, stored, bytes, at }: Spot): Value {
  return decodeValue(type, stored, bytes, at);
}

function sameItems(a: Spot, b: Spot, count: number, tolerance?: Tolerance): boolean {
  const item = (spot: Spot, number: number): Spot => ({
    ...spot,
    at: spot.at + number * spot.type.size,
  });
  for (let number = 0; number < count; number++)
    if (!sameElement(item(a, number), item(b, number), tolerance)) return false;
  return true;
}

/** A double cannot tell all wider floats apart. */
function wideBits(type: FloatType, { bytes, at }: Spot): bigint {
  return bitRange(
    readBits(bytes, at, type.size, type.order === 'big' ? 'big' : 'little'),
    0,
    type.signAt + 1,
  );
}

/** By what is stored, where decoding would lose a difference. */
export function sameElement(a: Spot, b: Spot, tolerance?: Tolerance): boolean {
  const [x, y] = [a.type, b.type];

  if (x.class === 'float' && y.class === 'float') {
    const first = floatReader(x)(a.bytes, a.at);
    if (!sameNumber(first, floatReader(y)(b.bytes, b.at), tolerance)) return false;
    const isWide = x.size > 8 && x.signAt === y.signAt && !tolerance && !Number.isNaN(first);
    return !isWide || wideBits(x, a) === wideBits(y, b);
  }
  if (x.class === 'string' && y.class === 'string')
    return stringBytes(x, a.stored, a.bytes, a.at).equals(stringBytes(y, b.stored, b.bytes, b.at));

  if ((x.class === 'compound' || x.class === 'complex') && y.class === x.class) {
    const [ours, theirs] = [fieldsOf(x), fieldsOf(y)];
    return (
      ours.length === theirs.length &&
      ours.every(({ name, type, offset }) => {
        const twin = theirs.find((field) => field.name === name);
        const other = twin && { ...b, type: twin.type, at: b.at + twin.offset };
        return other && sameElement({ ...a, type, at: a.at + offset }, other, tolerance);
      })
    );
  }
  if (x.class === 'array' && y.class === 'array' && x.shape.join() === y.shape.join())
    return sameItems(
      { ...a, type: x.base },
      { ...b, type: y.base },
      x.size / x.base.size,
      tolerance,
    );

  if (x.class === 'sequence' && y.class === 'sequence') {
    const inside = (spot: Spot, type: DataType): Spot => {
      const bytes = partAt(spot.stored, spot.bytes, spot.at) ?? Buffer.alloc(0);
      return { ...spot, type, bytes, at: 0 };
    };
    const [ours, theirs] = [inside(a, x.base), inside(b, y.base)];
    const count = ours.bytes.length / x.base.size;
    return count === theirs.bytes.length / y.base.size && sameItems(ours, theirs, count, tolerance);
  }
  return sameValue(valueAt(a), valueAt(b), tolerance);
}

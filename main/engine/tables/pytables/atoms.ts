/** The types that PyTables gives a meaning beyond HDF5's: booleans, and its two kinds of time. */
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { divide, timeText } from '../../../../protocol/time';
import type { Value } from '../../../../protocol/value';
import type { DataType } from '../../hdf5/data-type';
import { booleans } from '../arrays/booleans';
import { converted, decoded, itemsIn, numeral, type LogicalArray } from '../arrays/logical-array';
import type { RawArray } from '../arrays/raw-array';
import { countOfTime, timeElement, times, timeVector } from '../arrays/times';

const MICROSECONDS = { kind: 'time', unit: 'us' } as const;

/** A Time64 holds seconds in its upper half, and signed microseconds in its lower. */
function microsecondsIn(stored: bigint): bigint {
  return (stored >> 32n) * 1_000_000n + BigInt.asIntN(32, stored);
}

function time64(array: LogicalArray): LogicalArray {
  return converted(array, {
    element: timeElement(MICROSECONDS),
    read: (stored) => timeVector(stored, microsecondsIn),
    write(value) {
      const [seconds, rest] = divide(countOfTime(value, MICROSECONDS), 1_000_000n);
      if (BigInt.asIntN(32, seconds) === seconds) return numeral((seconds << 32n) | rest);
      throw new Fault(`${briefJson(value)} lies outside the range of a Time64 (1901 to 2038)`);
    },
  });
}

function innermost(type: DataType): DataType {
  return type.class === 'array' || type.class === 'sequence' ? innermost(type.base) : type;
}

export function isSpecialAtom(type: DataType): boolean {
  const atom = innermost(type);
  return atom.class === 'time' || (atom.class === 'bitfield' && atom.size === 1);
}

function listed(atom: DataType, value: Value): Value {
  if (Array.isArray(value)) return value.map((item) => listed(atom, item));
  if (atom.class !== 'time') return Boolean(value);
  if (typeof value === 'bigint') return timeText(microsecondsIn(value), 'us');
  return timeText(BigInt(Number(value)), 's');
}

export function atoms(raw: RawArray): LogicalArray {
  const array = decoded(raw);
  const atom = innermost(raw.type);
  if (!isSpecialAtom(atom)) return array;

  if (atom !== raw.type) {
    return converted(array, {
      element: array.element,
      read: (stored) => ({ values: itemsIn(stored).map((list) => listed(atom, list)) }),
      write() {
        throw new Fault('a list of times or booleans cannot be edited here; edit it under Raw');
      },
    });
  }

  if (atom.class !== 'time') return booleans(array);
  return atom.size === 8 ? time64(array) : times(array, { kind: 'time', unit: 's' });
}

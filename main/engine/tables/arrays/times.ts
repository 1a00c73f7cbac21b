import { timeUnitSchema, type ColumnType, type Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { parseDuration, parseTime } from '../../../../protocol/parse-time';
import type { Input } from '../../../../protocol/value';
import { periodText } from '../pickle/period';
import { converted, itemsIn, numeral, type LogicalArray } from './logical-array';

/** How NumPy and pandas store a missing time, duration or period. */
export const NOT_A_TIME = -(2n ** 63n);

/** NumPy's units that a Table lacks, as multiples of those it has. */
export const COARSE_UNITS = new Map<string, [bigint, 'D' | 's']>([
  ['W', [7n, 'D']],
  ['h', [3600n, 's']],
  ['m', [60n, 's']],
]);

export type TimeType = Extract<ColumnType, { kind: 'time' | 'duration' }>;

export function timeElement(type: TimeType): LogicalArray['element'] {
  const unit = type.unit === 'D' ? 'days' : type.unit;
  if (type.kind === 'duration') return { type, label: `duration, ${unit}` };
  if (type.unit === 'D') return { type, label: 'date' };
  return { type, label: `time, ${unit}${type.zone === undefined ? '' : `, ${type.zone}`}` };
}

/** The units that typed text stands for. */
export function countOfTime(value: Input, type: TimeType): bigint {
  if (typeof value !== 'string')
    throw new Fault(`${briefJson(value)} is not a ${type.kind} in ISO 8601`);
  return type.kind === 'time'
    ? parseTime(value, type.unit, type.zone)
    : parseDuration(value, type.unit);
}

/** `count` gives the units for a stored integer, or `null` for a missing value. */
export function timeVector(stored: Vector, count: (stored: bigint) => bigint | null): Vector {
  const counts = itemsIn(stored).map((value, row) =>
    stored.missing?.[row] ? null : count(BigInt(value as number | bigint)),
  );
  if (counts.some((units) => units !== null && BigInt.asIntN(64, units) !== units)) {
    throw new Fault('a time lies outside the range of 64 bits');
  }
  return {
    values: BigInt64Array.from(counts, (units) => units ?? 0n),
    missing: Uint8Array.from(counts, (units) => Number(units === null)),
  };
}

/** Looks at halves, which makes no bigints. */
function gapsAmong(counts: BigInt64Array, missing: Uint8Array | undefined): Uint8Array {
  const halves = new Uint32Array(counts.buffer, counts.byteOffset, 2 * counts.length);
  const gaps = missing ? Uint8Array.from(missing) : new Uint8Array(counts.length);
  for (let row = 0; row < gaps.length; row++) {
    if (halves[2 * row + 1] === 2 ** 31 && halves[2 * row] === 0) gaps[row] = 1;
  }
  return gaps;
}

export function requireIntegers(array: LogicalArray, meaning: string): void {
  if (array.element.type.kind === 'integer') return;
  throw new Fault(`${meaning} should be stored as integers, not as ${array.element.label}`);
}

/** Integers that count steps of `multiple` units, as NumPy's times and durations do. */
export function times(array: LogicalArray, type: TimeType, multiple = 1n): LogicalArray {
  requireIntegers(array, `a ${type.kind}`);

  return converted(array, {
    element: timeElement(type),
    read: (stored) =>
      multiple === 1n && stored.values instanceof BigInt64Array
        ? { values: stored.values, missing: gapsAmong(stored.values, stored.missing) }
        : timeVector(stored, (steps) => (steps === NOT_A_TIME ? null : steps * multiple)),
    meaning: ({ kind }) => (kind === 'numbers' && multiple === 1n ? { kind: 'times' } : undefined),
    write(value) {
      if (value === null) return numeral(NOT_A_TIME);

      const count = countOfTime(value, type);
      if (count % multiple !== 0n) {
        throw new Fault(
          `${briefJson(value)} is finer than the steps of ${multiple} ${type.unit} stored here`,
        );
      }
      if (BigInt.asIntN(64, count) !== count || count === NOT_A_TIME) {
        throw new Fault(
          `${briefJson(value)} lies outside the range of a ${timeElement(type).label}`,
        );
      }
      return numeral(count / multiple);
    },
  });
}

/** Ordinals, shown by their labels. The labels are in order, so one is found by halving. */
export function ordinals(
  array: LogicalArray,
  label: string,
  textOf: (ordinal: bigint) => string,
): LogicalArray {
  requireIntegers(array, `a ${label}`);

  return converted(array, {
    element: { type: { kind: 'label' }, label },
    read(stored) {
      const values = itemsIn(stored).map((ordinal) =>
        ordinal === NOT_A_TIME ? null : textOf(BigInt(ordinal as number | bigint)),
      );
      return { values, missing: Uint8Array.from(values, (text) => Number(text === null)) };
    },
    write(value) {
      if (value === null) return numeral(NOT_A_TIME);

      const wanted = typeof value === 'string' ? value : briefJson(value);
      const isBefore = (text: string): boolean =>
        text.startsWith('-') ||
        (text.length - wanted.length || text.localeCompare(wanted, 'en')) < 0;

      let [low, high] = [NOT_A_TIME + 1n, -NOT_A_TIME - 1n];
      while (low < high) {
        const middle = (low + high) >> 1n;
        if (isBefore(textOf(middle))) low = middle + 1n;
        else high = middle;
      }
      if (textOf(low) === wanted) return numeral(low);
      throw new Fault(`${briefJson(value)} is not a ${label}; write one like ${textOf(1n)}`);
    },
  });
}

/** By NumPy's name for the type, such as `datetime64[us]`. `undefined` for any other name. */
export function numpyTimes(
  array: LogicalArray,
  dtype: string,
  zone?: string,
): LogicalArray | undefined {
  const [, name, digits = '1', step = 'ns'] =
    /^(datetime64|timedelta64|[<>]?[Mm]8)(?:\[([1-9]\d*)?(\w+)(?:, .*)?\])?$/.exec(dtype) ?? [];
  if (name === undefined) return undefined;

  const isTime = /datetime|M/.test(name);
  if (step === 'Y' || step === 'M') {
    const frequency = { unit: step, name: step } as const;
    const span = step === 'Y' ? 'year' : 'month';
    if (!isTime) return { ...array, element: { ...array.element, unit: `${span}s` } };
    return ordinals(array, span, (ordinal) => periodText(ordinal * BigInt(digits), frequency));
  }

  const [factor, word] = COARSE_UNITS.get(step) ?? [1n, step];
  const unit = timeUnitSchema.safeParse(word).data;
  if (!unit) throw new Fault(`times in the unit "${step}" cannot be shown`);
  return times(
    array,
    isTime ? { kind: 'time', unit, zone } : { kind: 'duration', unit },
    factor * BigInt(digits),
  );
}

import { Fault } from '../../../../protocol/fault';
import { divide, SECONDS_PER_DAY } from '../../../../protocol/time';
import { booleans } from '../arrays/booleans';
import { converted, decoded, numeral, refusing, type LogicalArray } from '../arrays/logical-array';
import type { RawArray } from '../arrays/raw-array';
import {
  countOfTime,
  numpyTimes,
  ordinals,
  requireIntegers,
  timeElement,
  timeVector,
} from '../arrays/times';
import { frequencyOf, periodText } from '../pickle/period';
import type { Pickled } from '../pickle/pickled';
import { zoneOf } from '../pickle/time-zone';
import { atoms } from '../pytables/atoms';
import { texts, type TextRules } from './text';

const DATE = { kind: 'time', unit: 'D' } as const;

/** Python counts days from the year 1. */
const ORDINAL_OF_1970 = 719_163n;
const LAST_ORDINAL = 3_652_059n;

/** What pandas notes beside an array, in one place or another, to say what it holds. */
export interface Meaning extends TextRules {
  /** A dtype such as `datetime64[us]` or `period[M]`, or the kind of an index, such as `date`. */
  dtype: string | undefined;
  zone?: Pickled | undefined;
  /** Of an index. Integers that have one are periods. */
  frequency?: Pickled | undefined;
}

/** The earliest versions stored a date as seconds since 1970. */
function dates(array: LogicalArray): LogicalArray {
  requireIntegers(array, 'a date');
  const daysOf = (stored: bigint): bigint =>
    stored >= 1n && stored <= LAST_ORDINAL
      ? stored - ORDINAL_OF_1970
      : divide(stored, SECONDS_PER_DAY)[0];

  return converted(array, {
    element: timeElement(DATE),
    read: (stored) => timeVector(stored, daysOf),
    write(value) {
      const ordinal = countOfTime(value, DATE) + ORDINAL_OF_1970;
      if (ordinal >= 1n && ordinal <= LAST_ORDINAL) return numeral(ordinal);
      throw new Fault('a date must lie in the years 1 to 9999');
    },
  });
}

function periods(array: LogicalArray, stored: Pickled): LogicalArray {
  const frequency = frequencyOf(stored);
  if (!frequency) throw new Fault('the frequency of its periods is unknown');
  return ordinals(array, `period, ${frequency.name}`, (ordinal) => periodText(ordinal, frequency));
}

/** A zone that cannot be known, such as that of the writer's machine, leaves the instants in UTC. */
function zoneName(zone: Pickled | undefined): string | undefined {
  return zone === undefined || zone === null ? undefined : (zoneOf(zone) ?? 'UTC');
}

export function pandasValues(raw: RawArray, meaning: Meaning): LogicalArray {
  const { dtype = '', zone, frequency = null } = meaning;
  if (raw.type.class === 'string') return texts(raw, meaning);

  const stored = decoded(raw);
  const times = numpyTimes(stored, dtype, zoneName(zone));
  if (times && frequency !== null) {
    const reason = 'this index has a fixed frequency, which pandas would still take it to have';
    return { ...times, planWrite: refusing(reason) };
  }
  if (times) return times;

  const period = /^period\[(.*)\]$/.exec(dtype)?.[1] ?? (dtype === 'integer' ? frequency : null);
  if (period !== null) return periods(stored, period);
  if (dtype === 'date') return dates(stored);
  if (raw.type.class === 'float') {
    return { ...stored, planWrite: (index, value) => stored.planWrite(index, value ?? 'NaN') };
  }
  return dtype === 'bool' ? booleans(stored) : atoms(raw);
}

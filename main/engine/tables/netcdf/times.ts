/** Numbers whose unit reads like `hours since 1900-01-01 00:00:00`. */
import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { DIGITS, divide, timeText } from '../../../../protocol/time';
import { converted, numeral, type LogicalArray } from '../arrays/logical-array';
import { countOfTime, timeElement, timeVector } from '../arrays/times';
import {
  MODEL_CALENDARS,
  REAL_CALENDARS,
  realDayOf,
  type CalendarDate,
  type CyclicCalendar,
} from './calendars';
import { numbersIn, type Numeric } from './numbers';

const SECOND = 10n ** 9n;
const DAY = 86_400n * SECOND;

/** In nanoseconds. Months and years have no agreed length, so such values stay numbers. */
const STEPS: [RegExp, bigint][] = [
  [/^(d|days?)$/, DAY],
  [/^(h|hrs?|hours?)$/, 3600n * SECOND],
  [/^(mins?|minutes?)$/, 60n * SECOND],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(ms|msecs?|millisec(ond)?s?)$/, 1_000_000n],
  [/^(us|usecs?|microsec(ond)?s?)$/, 1000n],
  [/^(ns|nanosec(ond)?s?)$/, 1n],
];

const DATE = /(-?\d{1,6})-(\d\d?)(?:-(\d\d?))?/;
const CLOCK = /(?:[t ]+(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.(\d*))?)?)?)?/;
const ZONE = / *(?:z|utc|gmt)? *(?:([+-])?(\d\d?)(?::?(\d\d))?)?/;
const UNITS = new RegExp(`^(\\w+) +since +${DATE.source}${CLOCK.source}${ZONE.source}$`);

interface Epoch {
  step: bigint;
  date: CalendarDate;
  /** Nanoseconds from the start of that date in UTC. */
  time: bigint;
}

function epochOf(units: string): Epoch | undefined {
  const [, word = '', year, month, day = 1, ...clock] =
    UNITS.exec(units.trim().toLowerCase()) ?? [];
  const [, step] = STEPS.find(([names]) => names.test(word)) ?? [];
  if (!step) return undefined;

  const [hours = 0, minutes = 0, seconds = 0, fraction = '', sign, zoneHours = 0, zoneMinutes = 0] =
    clock;
  const zone = (sign === '-' ? -60n : 60n) * (60n * BigInt(zoneHours) + BigInt(zoneMinutes));
  const whole = 3600n * BigInt(hours) + 60n * BigInt(minutes) + BigInt(seconds) - zone;
  const time = whole * SECOND + BigInt(fraction.slice(0, 9).padEnd(9, '0'));
  return { step, time, date: { year: Number(year), month: Number(month), day: Number(day) } };
}

/** A float is rounded to the unit. Within one microsecond of a whole second, that second was meant. */
function unitsIn(value: Numeric, step: bigint): bigint {
  if (typeof value === 'bigint') return value * step;

  const whole = Math.floor(value);
  const count = BigInt(whole) * step + BigInt(Math.round((value - whole) * Number(step)));
  const [seconds, rest] = divide(count + 1n, 1_000_000n);
  return step > 1_000_000n && rest <= 2n && value !== whole ? seconds * 1_000_000n : count;
}

function modelText(count: bigint, unit: keyof typeof DIGITS, calendar: CyclicCalendar): string {
  const [days, rest] = divide(count, 86_400n * 10n ** BigInt(DIGITS[unit]));
  const { year, month, day } = calendar.dateOf(Number(days));
  const pad = (number: number, width: number): string =>
    String(Math.abs(number)).padStart(width, '0');
  return `${year < 0 ? '-' : ''}${pad(year, 4)}-${pad(month, 2)}-${pad(day, 2)}${timeText(rest, unit).slice(10)}`;
}

/** `undefined` where the units are not those of a time, or the calendar is unknown. */
export function cfTimes(
  array: LogicalArray,
  units: string,
  calendar: string,
): LogicalArray | undefined {
  const epoch = epochOf(units);
  const model = MODEL_CALENDARS.get(calendar);
  if (!epoch || (!model && !REAL_CALENDARS.includes(calendar))) return undefined;

  const day = model ? model.dayOf(epoch.date) : realDayOf(epoch.date, calendar);
  if (day === undefined) return undefined;

  const isFloat = array.element.type.kind === 'float';
  const isWhole = (size: bigint): boolean => epoch.step % size === 0n && epoch.time % size === 0n;
  const unit = !isFloat && isWhole(SECOND) ? 's' : isWhole(1000n) ? 'us' : 'ns';
  const size = SECOND / 10n ** BigInt(DIGITS[unit]);
  const [origin, step] = [(BigInt(day) * DAY + epoch.time) / size, epoch.step / size];

  const countsIn = (vector: Vector): (bigint | null)[] =>
    numbersIn(vector).map((value, row) =>
      vector.missing?.[row] || !Number.isFinite(Number(value))
        ? null
        : origin + unitsIn(value, step),
    );

  if (model) {
    return converted(array, {
      element: { type: { kind: 'label' }, label: `time, ${calendar}` },
      read: (vector) => ({
        values: countsIn(vector).map((count) =>
          count === null ? null : modelText(count, unit, model),
        ),
      }),
      write() {
        throw new Fault(
          `a time in the ${calendar} calendar cannot be edited here; edit it under Raw`,
        );
      },
    });
  }

  const type = { kind: 'time', unit } as const;
  return converted(array, {
    element: timeElement(type),
    read(vector) {
      const counts = countsIn(vector);
      const missing = Uint8Array.from(counts, (count) => Number(count === null));
      return timeVector({ values: counts, missing }, (count) => count);
    },
    write(value) {
      if (value === null) return null;

      const since = countOfTime(value, type) - origin;
      const steps = isFloat ? Number(since) / Number(step) : since / step;
      const stored =
        array.datasets[0]?.type.size === 4 && isFloat ? Math.fround(Number(steps)) : steps;
      if (unitsIn(stored, step) === since) return numeral(stored);
      throw new Fault(
        `${briefJson(value)} cannot be stored exactly as ${array.element.label} ${units}`,
      );
    },
  });
}

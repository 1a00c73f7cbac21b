/** The calendars of the CF conventions, as counts of days. */
import { daysOf } from '../../../../protocol/parse-time';

export interface CalendarDate {
  year: number;
  month: number;
  day: number;
}

/** A calendar whose years repeat in a short cycle. Its day 0 starts the year 0. */
export class CyclicCalendar {
  private readonly months: number[];
  private readonly days: number;

  /** The lengths of the months, for each year of the cycle. */
  constructor(private readonly years: number[][]) {
    this.months = years.flat();
    this.days = this.months.reduce((sum, length) => sum + length);
  }

  dayOf({ year, month, day }: CalendarDate): number | undefined {
    const cycles = Math.floor(year / this.years.length);
    const position = 12 * (year - cycles * this.years.length) + month - 1;
    if (month < 1 || month > 12 || day < 1 || day > (this.months[position] ?? 0)) return undefined;
    return this.months
      .slice(0, position)
      .reduce((sum, length) => sum + length, cycles * this.days + day - 1);
  }

  dateOf(days: number): CalendarDate {
    const cycles = Math.floor(days / this.days);
    let [rest, position] = [days - cycles * this.days, 0];
    while (rest >= (this.months[position] ?? Infinity)) rest -= this.months[position++] ?? 0;

    const year = cycles * this.years.length + Math.floor(position / 12);
    return { year, month: (position % 12) + 1, day: rest + 1 };
  }
}

const COMMON = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const LEAP = COMMON.with(1, 29);
const JULIAN = new CyclicCalendar([LEAP, COMMON, COMMON, COMMON]);

/** The Julian calendar's day for 1970-01-01 of ours. */
const JULIAN_DAY_OF_1970 = 719_530;
const FIRST_GREGORIAN_DAY = -141_427n;

/** Those whose dates are not our own. */
export const MODEL_CALENDARS = new Map([
  ['noleap', new CyclicCalendar([COMMON])],
  ['365_day', new CyclicCalendar([COMMON])],
  ['all_leap', new CyclicCalendar([LEAP])],
  ['366_day', new CyclicCalendar([LEAP])],
  ['360_day', new CyclicCalendar([COMMON.map(() => 30)])],
  ['julian', JULIAN],
]);

export const REAL_CALENDARS = ['standard', 'gregorian', 'proleptic_gregorian'];

/** Days since 1970. The standard calendar is the Julian one before 15 October 1582. */
export function realDayOf(date: CalendarDate, calendar: string): number | undefined {
  const days = daysOf(BigInt(date.year), date.month, date.day);
  const isJulian =
    calendar !== 'proleptic_gregorian' &&
    (days === undefined ? date.year < 1582 : days < FIRST_GREGORIAN_DAY);
  if (!isJulian) return days === undefined ? undefined : Number(days);

  // It has no year 0.
  const julian = JULIAN.dayOf({ ...date, year: date.year + Number(date.year < 0) });
  return julian === undefined ? undefined : julian - JULIAN_DAY_OF_1970;
}

/** Periods as pandas users write them. A period is its label, and labels of one frequency are in order. */
import { Fault } from '../../../protocol/fault';
import { divide, timeText } from '../../../protocol/time';
import { frequencyOf, MONTHS, periodText, WEEKDAYS, type Frequency } from '../tables/pickle/period';
import { timeLiteral } from './literals';
import { NANOSECONDS } from './term';

const QUARTER = /^(\d{4})-?Q([1-4])$/i;
const WEEK = /^\d{4}-\d\d-\d\d\/(\d{4}-\d\d-\d\d)$/;

const STEPS = { ...NANOSECONDS, h: 3600n * NANOSECONDS.s, min: 60n * NANOSECONDS.s };

/** What pandas takes the frequency to be where none is given: the last part that is written. */
const WRITTEN: [RegExp, string][] = [
  [QUARTER, 'Q'],
  [/^\d{4}$/, 'Y'],
  [/^\d{4}[-/]\d\d?$/, 'M'],
  [/\.\d{7,}$/, 'ns'],
  [/\.\d{4,}$/, 'us'],
  [/\.\d+$/, 'ms'],
  [/:.*:/, 's'],
  [/:/, 'min'],
  [/\d[T ]\d/, 'h'],
];

function ordinalAt(nanoseconds: bigint, { unit, anchor = '' }: Frequency): bigint {
  const [day] = divide(nanoseconds, NANOSECONDS.D);
  const [year = 0n, month = 0n] = timeText(day, 'D').split('-').map(BigInt);
  const months = 12n * (year - 1970n) + month - 1n;
  // A year that ends before December is named for the calendar year in which it ends.
  const early = BigInt(11 - MONTHS.indexOf(anchor));

  switch (unit) {
    case 'Y':
      return divide(months + early, 12n)[0];
    case 'Q':
      return divide(months + early, 3n)[0];
    case 'M':
      return months;
    case 'W':
      return divide(day + 10n - BigInt((WEEKDAYS.indexOf(anchor) + 1) % 7), 7n)[0];
    case 'B': {
      const [weeks, weekday] = divide(day + 3n, 7n);
      return weeks * 5n + (weekday < 5n ? weekday : 5n) - 3n;
    }
    default:
      return divide(nanoseconds, STEPS[unit])[0];
  }
}

/** The period of that frequency in which the text lies. */
export function periodLiteral(given: string, name?: string): { label: string; periods: string } {
  const text = given.trim();
  const wanted = name ?? WRITTEN.find(([form]) => form.test(text))?.[1] ?? 'D';
  const frequency = frequencyOf(wanted);
  if (!frequency) throw new Fault(`"${wanted}" is not a frequency such as D, M or Q-DEC`);

  const [, year, quarter] = QUARTER.exec(text) ?? [];
  if (year && frequency.unit === 'Q')
    return { label: `${year}Q${quarter}`, periods: frequency.name };

  const start = year ? `${year}-${3 * Number(quarter) - 2}` : (WEEK.exec(text)?.[1] ?? text);
  const ordinal = ordinalAt(timeLiteral(start, undefined), frequency);
  return { label: periodText(ordinal, frequency), periods: frequency.name };
}

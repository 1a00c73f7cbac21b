import { divide, timeText } from '../../../../protocol/time';
import { entryOf, is, type Instance, type Pickled } from './pickled';

export const WEEKDAYS = ['MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT', 'SUN'];
export const MONTHS = [
  'JAN',
  'FEB',
  'MAR',
  'APR',
  'MAY',
  'JUN',
  'JUL',
  'AUG',
  'SEP',
  'OCT',
  'NOV',
  'DEC',
];

/** Each unit, with its offset class and the other names that pandas has had for it. */
const UNITS = {
  Y: ['YearEnd', 'A', 'YE'],
  Q: ['QuarterEnd', 'QE'],
  M: ['MonthEnd', 'ME'],
  W: ['Week'],
  B: ['BusinessDay'],
  D: ['Day'],
  h: ['Hour', 'H'],
  min: ['Minute', 'T', 'Min', 'MIN'],
  s: ['Second', 'S'],
  ms: ['Milli', 'L'],
  us: ['Micro', 'U'],
  ns: ['Nano', 'N'],
};

type Unit = keyof typeof UNITS;

export interface Frequency {
  unit: Unit;
  /** The weekday or month that the period ends on, such as `SUN` or `DEC`. */
  anchor?: string;
  /** As pandas 3 writes it: `2M`, `Q-NOV`. */
  name: string;
}

function frequency(word: string, multiple: string, end?: string): Frequency | undefined {
  const units = Object.keys(UNITS) as Unit[];
  const unit = units.find((key) => key === word || UNITS[key].includes(word));
  if (!unit) return undefined;

  const anchors = unit === 'W' ? WEEKDAYS : unit === 'Q' || unit === 'Y' ? MONTHS : [];
  const anchor = end ?? anchors.at(-1);
  if (anchor !== undefined && !anchors.includes(anchor)) return undefined;

  const name = `${multiple === '1' ? '' : multiple}${unit}${anchor ? `-${anchor}` : ''}`;
  return { unit, anchor, name };
}

/** An offset's fields are its arguments since pandas 1.1, and were its state before. */
function frequencyOfOffset({ maker, args, state }: Instance): Frequency | undefined {
  const field = (name: string): Pickled | undefined =>
    entryOf(state, name) ?? entryOf(entryOf(state, 'kwds'), name);
  const multiple = field('n') ?? args[0];
  const end = field('weekday') ?? field('startingMonth') ?? field('month') ?? args[2];

  let anchor: string | undefined;
  if (typeof end === 'bigint') {
    anchor = (maker.name === 'Week' ? WEEKDAYS[Number(end)] : MONTHS[Number(end) - 1]) ?? '';
  }
  return frequency(maker.name, typeof multiple === 'bigint' ? String(multiple) : '1', anchor);
}

/** From a pickled offset or a name such as `Q-DEC`. `undefined` where periods cannot have it. */
export function frequencyOf(stored: Pickled | undefined): Frequency | undefined {
  if (is('instance', stored)) return frequencyOfOffset(stored);
  if (typeof stored !== 'string') return undefined;

  const [, multiple = '1', word = '', anchor] = /^(\d+)?([A-Za-z]+)(?:-(\w+))?$/.exec(stored) ?? [];
  return frequency(word, multiple, anchor);
}

function yearText(since1970: bigint): string {
  const year = 1970n + since1970;
  return year < 0n ? `-${String(-year).padStart(4, '0')}` : String(year).padStart(4, '0');
}

/** The label that pandas prints. An ordinal counts single units from 1970, whatever the multiple. */
export function periodText(ordinal: bigint, { unit, anchor = '' }: Frequency): string {
  switch (unit) {
    case 'Y':
      return yearText(ordinal);
    case 'Q': {
      const [year, quarter] = divide(ordinal, 4n);
      return `${yearText(year)}Q${quarter + 1n}`;
    }
    case 'M': {
      const [year, month] = divide(ordinal, 12n);
      return `${yearText(year)}-${String(month + 1n).padStart(2, '0')}`;
    }
    case 'W': {
      // Week 0 ends on Sunday 1969-12-28, or on the anchor day that follows it.
      const last = ordinal * 7n - 4n + BigInt((WEEKDAYS.indexOf(anchor) + 1) % 7);
      return `${timeText(last - 6n, 'D')}/${timeText(last, 'D')}`;
    }
    case 'B': {
      // Day 0 is a Thursday, three days into its week.
      const [weeks, weekday] = divide(ordinal + 3n, 5n);
      return timeText(weeks * 7n + weekday - 3n, 'D');
    }
    case 'D':
      return timeText(ordinal, 'D');
    case 'h':
    case 'min':
      return timeText(ordinal * (unit === 'h' ? 3600n : 60n), 's')
        .replace('T', ' ')
        .slice(0, -3);
    default:
      return timeText(ordinal, unit).replace('T', ' ');
  }
}

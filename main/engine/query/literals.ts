/** Times and durations as pandas users write them. */
import type { ColumnType, TimeUnit } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import { parseDuration, parseTime } from '../../../protocol/parse-time';
import { NANOSECONDS } from './term';

const HAS_OFFSET = /[T ]\d.*(Z|[+-]\d\d(:?\d\d)?)$/;
const SECOND = NANOSECONDS.s;

const STEPS: [RegExp, bigint][] = [
  [/^(w|weeks?)$/, 7n * NANOSECONDS.D],
  [/^(d|days?)$/, NANOSECONDS.D],
  [/^(h|hrs?|hours?)$/, 3600n * SECOND],
  [/^(m|mins?|minutes?)$/, 60n * SECOND],
  [/^(s|secs?|seconds?)$/, SECOND],
  [/^(ms|milliseconds?)$/, NANOSECONDS.ms],
  [/^(us|µs|microseconds?)$/, NANOSECONDS.us],
  [/^(ns|nanoseconds?)$/, 1n],
];

export function hasOffset(text: string): boolean {
  return HAS_OFFSET.test(text);
}

/** `2012`, `2012-11`, `20121114`, `2012/11/14 9:30` or ISO 8601. Without an offset, in `zone`. */
export function timeLiteral(text: string, zone: string | undefined): bigint {
  const compact = text
    .trim()
    .replace(
      /^(\d{4})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d)?)?$/,
      (_, ...parts: (string | undefined)[]) => {
        const [year, month, day, hour, minute, second = '00'] = parts;
        return `${year}-${month}-${day}${hour === undefined ? '' : `T${hour}:${minute}:${second}`}`;
      },
    );

  const [, year, month = '1', day = '1', hour, rest = ''] =
    /^(\d{4})(?:[-/](\d\d?)(?:[-/](\d\d?)(?:[T ](\d\d?)(:.*)?)?)?)?$/.exec(compact) ?? [];
  const pad = (digits: string): string => digits.padStart(2, '0');
  const clock = hour === undefined ? '' : `T${pad(hour)}${rest || ':00'}`;
  return parseTime(
    year === undefined ? text : `${year}-${pad(month)}-${pad(day)}${clock}`,
    'ns',
    zone,
  );
}

function scaled(digits: string, step: bigint): bigint {
  const [whole = '', decimals = ''] = digits.split('.');
  return (BigInt(whole + decimals) * step) / 10n ** BigInt(decimals.length);
}

/** `5min`, `1 day 2h`, `1 days 02:00:00` or ISO 8601. */
export function durationLiteral(text: string): bigint {
  if (/^-?P/.test(text)) return parseDuration(text, 'ns');

  const words = text.trim().toLowerCase();
  const spelt = words.replace(/^-/, '').replace(/(\d+):(\d\d):(\d\d(?:\.\d+)?)$/, '$1h$2m$3s');
  const parts = [...spelt.matchAll(/(\d+(?:\.\d+)?) *([a-zµ]+)[ ,]*/gy)];

  const lengths = parts.map(([, digits = '', word = '']) => {
    const [, step] = STEPS.find(([names]) => names.test(word)) ?? [];
    return step && scaled(digits, step);
  });
  if (parts.map(([all]) => all).join('') !== spelt || spelt === '' || lengths.includes(undefined)) {
    throw new Fault(`"${text}" is not a duration such as 90min or 1 days 02:00:00`);
  }

  const total = lengths.reduce<bigint>((sum, length) => sum + (length ?? 0n), 0n);
  return words.startsWith('-') ? -total : total;
}

const UNITS: TimeUnit[] = ['s', 'ms', 'us', 'ns'];

/** The coarsest unit that holds the count. */
export function unitFor(nanoseconds: bigint): TimeUnit {
  return UNITS.find((unit) => nanoseconds % NANOSECONDS[unit] === 0n) ?? 'ns';
}

export function finestUnit(...types: ColumnType[]): TimeUnit {
  return (
    UNITS.findLast((unit) => types.some((type) => 'unit' in type && type.unit === unit)) ?? 's'
  );
}

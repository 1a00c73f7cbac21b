/** Times and durations as people write them. */
import { Fault } from '../../../../protocol/fault';
import { instantsOf, parseDuration } from '../../../../protocol/parse-time';
import { DIGITS } from '../../../../protocol/time';
import { NOT_A_TIME } from '../../tables/arrays/times';
import type { Evidence, Slots } from './numbers';

export interface DateRules {
  /** `dmy`, `mdy`, or a pattern as Python's `strptime` takes it. */
  format: string;
  unit: keyof typeof DIGITS;
  /** With `offsets`, every time has one. With a `zone`, any may. With neither, none has. */
  offsets?: boolean;
  zone?: string | undefined;
}

/** Year, month, day, hour, minute, second, nanosecond, and the offset in seconds or NaN. */
type Parts = [number, number, number, number, number, number, number, number];

const MONTHS =
  'january february march april may june july august september october november december'.split(
    ' ',
  );
const OFFSET = String.raw`(?<z>Z|UTC|GMT|[+-]\d\d(?::?\d\d)?)`;
const CLOCK = String.raw`(?:(?:T|,? +)(?<H>\d\d?):(?<M>\d\d)(?::(?<S>\d\d)(?:[.,](?<f>\d{1,9}))?)?(?: ?(?<p>[AP]M))?(?: ?${OFFSET})?)?`;
const spelling = (date: string): RegExp => new RegExp(`^${date}${CLOCK}$`, 'i');

const SPELLINGS = [
  String.raw`(?<Y>\d{4})(?<gap>[-/.])(?<m>\d\d?)\k<gap>(?<d>\d\d?)`,
  String.raw`(?<first>\d\d?)(?<gap>[-/.])(?<second>\d\d?)\k<gap>(?<Y>\d{4})`,
  // Without the slashes and the two digits each, this would take version numbers.
  String.raw`(?=\d\d?/|\d\d.\d\d\D)(?<first>\d\d?)(?<gap>[-/.])(?<second>\d\d?)\k<gap>(?<y>\d\d)`,
  String.raw`(?:[a-z]{3,9}, )?(?<d>\d\d?)\.?[ -](?<b>[a-z]{3,9})[.,]?[ -](?:(?<Y>\d{4})|(?<y>\d\d))`,
  String.raw`(?:[a-z]{3,9}, )?(?<b>[a-z]{3,9})\.? (?<d>\d\d?)(?:st|nd|rd|th)?,? (?<Y>\d{4})`,
].map(spelling);

const DIRECTIVES: Record<string, string> = {
  Y: String.raw`(?<Y>\d{4})`,
  ...Object.fromEntries([...'ymdHMS'].map((key) => [key, String.raw`(?<${key}>\d\d?)`])),
  I: String.raw`(?<H>\d\d?)`,
  f: String.raw`(?<f>\d{1,9})`,
  b: '(?<b>[a-z]{3,9})',
  B: '(?<b>[a-z]{3,9})',
  p: '(?<p>[AP]M)',
  z: OFFSET,
  '%': '%',
};

export function isOrder(format: string): boolean {
  return format === 'dmy' || format === 'mdy';
}

function patternOf(format: string): RegExp {
  const source = format.replace(/%(.?)|[^\w\s]/g, (whole, key: string | undefined) =>
    key === undefined ? `\\${whole}` : (DIRECTIVES[key] ?? '('),
  );
  try {
    if (/%[Yy]/.test(format)) return new RegExp(`^${source}$`, 'i');
  } catch {
    // An unknown or a repeated directive.
  }
  throw new Fault(
    `the date format is dmy, mdy, or a pattern with a year, of %${Object.keys(DIRECTIVES).slice(0, -1).join(' %')}; not ${JSON.stringify(format)}`,
  );
}

function offsetOf(text: string | undefined): number {
  if (text === undefined) return NaN;
  const [, sign, hours = 0, minutes = 0] = /^([+-])(\d\d):?(\d\d)?$/.exec(text) ?? [];
  return (sign === '-' ? -60 : 60) * (60 * Number(hours) + Number(minutes));
}

function partsOf(found: Partial<Record<string, string>>, isDayFirst: boolean): Parts {
  const { Y, y, b, first, second, H = '0', M = '0', S = '0', f = '', p, z } = found;
  const [day = found.d ?? 1, month = found.m ?? 1] = isDayFirst ? [first, second] : [second, first];
  const named = b && MONTHS.findIndex((name) => name.startsWith(b.toLowerCase())) + 1;
  const hour = !p ? Number(H) : Number(H) > 12 ? 99 : (Number(H) % 12) + (/p/i.test(p) ? 12 : 0);
  const year = Y ? Number(Y) : Number(y) + (Number(y) < 69 ? 2000 : 1900);
  return [
    year,
    Number(named ?? month),
    Number(day),
    hour,
    Number(M),
    Number(S),
    Number(f.padEnd(9, '0')),
    offsetOf(z),
  ];
}

function pair(bytes: Buffer, at: number): number {
  const [tens, ones] = [(bytes[at] as number) - 48, (bytes[at + 1] as number) - 48];
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : NaN;
}

/** `2024-01-31`, perhaps with `T12:00:00` and a fraction. */
function readIso(bytes: Buffer, start: number, end: number, parts: Parts): boolean {
  const [length, hasClock] = [end - start, end - start >= 19];
  if (
    (length !== 10 && !hasClock) ||
    length > 29 ||
    bytes[start + 4] !== 45 ||
    bytes[start + 7] !== 45
  )
    return false;
  if (
    hasClock &&
    ((bytes[start + 10] !== 84 && bytes[start + 10] !== 32) ||
      bytes[start + 13] !== 58 ||
      bytes[start + 16] !== 58)
  )
    return false;
  if (length > 19 && (length === 20 || bytes[start + 19] !== 46)) return false;

  let nanoseconds = 0;
  for (let at = start + 20; length > 20 && at < start + 29; at++) {
    const digit = at < end ? (bytes[at] as number) - 48 : 0;
    if (digit < 0 || digit > 9) return false;
    nanoseconds = 10 * nanoseconds + digit;
  }

  parts[0] = 100 * pair(bytes, start) + pair(bytes, start + 2);
  parts[1] = pair(bytes, start + 5);
  parts[2] = pair(bytes, start + 8);
  for (let part = 3; part < 6; part++)
    parts[part] = hasClock ? pair(bytes, start + 2 + 3 * part) : 0;
  parts[6] = nanoseconds;
  parts[7] = NaN;
  return true;
}

/** Seconds since 1970 on the clock, or NaN for a time that the calendar lacks. */
function wallSeconds(parts: Parts): number {
  const [year, month, day] = [parts[0], parts[1], parts[2]];
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? 28 + Number(isLeap) : 30 + ((month + (month >> 3)) & 1);
  if (!(
    month >= 1 &&
    month <= 12 &&
    day >= 1 &&
    day <= length &&
    parts[3] < 24 &&
    parts[4] < 60 &&
    parts[5] < 60
  ))
    return NaN;

  // Years are counted from March, which puts the leap day last.
  const years = month > 2 ? year : year - 1;
  const inYear = Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1;
  const days =
    365 * years +
    Math.floor(years / 4) -
    Math.floor(years / 100) +
    Math.floor(years / 400) +
    inYear -
    719_468;
  return 86_400 * days + 3600 * parts[3] + 60 * parts[4] + parts[5];
}

/** `evidence` learns whether any day was too large for a month. */
export function timeSlots(
  count: number,
  { format, unit, offsets = false, zone }: DateRules,
  evidence: Evidence,
): Slots {
  const values = new BigInt64Array(count);
  const spellings = isOrder(format) ? SPELLINGS : [patternOf(format), SPELLINGS[0] as RegExp];
  const takesIso = !/^%Y-%d/.test(format);
  const [scale, step] = [BigInt(10 ** DIGITS[unit]), 10 ** (9 - DIGITS[unit])];
  const iso: Parts = [0, 0, 0, 0, 0, 0, 0, 0];

  function spelt(text: string, row: number): Parts | undefined {
    for (const pattern of spellings) {
      const found = pattern.exec(text)?.groups;
      if (!found) continue;

      const [first, second] = [Number(found.first ?? 0), Number(found.second ?? 0)];
      if (Math.max(first, second) > 12) evidence.isClear = true;
      else if (first !== second) evidence.doubtfulRow = row;
      return partsOf(found, format === 'dmy');
    }
    return undefined;
  }

  return {
    values,
    put(bytes, start, end, _, row) {
      const parts =
        takesIso && readIso(bytes, start, end, iso)
          ? iso
          : end - start < 80 && spelt(bytes.toString('latin1', start, end), row);
      if (!parts) return false;

      const hasOffset = !Number.isNaN(parts[7]);
      let seconds = wallSeconds(parts) - (hasOffset ? parts[7] : 0);
      if (Number.isNaN(seconds) || parts[6] % step !== 0 || (!zone && hasOffset !== offsets))
        return false;
      if (zone && !hasOffset) {
        const instants = instantsOf(BigInt(seconds), zone);
        if (instants.length !== 1) return false;
        seconds = Number(instants[0]);
      }

      const units = BigInt(seconds) * scale + BigInt(parts[6] / step);
      values[row] = units;
      return Math.abs(seconds) < 9e9 || (values[row] === units && units !== NOT_A_TIME);
    },
  };
}

/** ISO 8601, or pandas' `1 days 02:00:00`. */
export function durationSlots(count: number, unit: DateRules['unit']): Slots {
  const values = new BigInt64Array(count);
  return {
    values,
    put(bytes, start, end, _, row) {
      const text = bytes
        .toString('latin1', start, Math.min(end, start + 80))
        .replace(/^(-?\d+) days?,? \+?(\d\d?):(\d\d):([\d.]+)$/, 'P$1DT$2H$3M$4S')
        .replace(/^(-?\d+) days?$/, 'P$1DT0S');
      // "P1D" alone is more likely a code.
      if (!/^-?P.*T/.test(text)) return false;

      try {
        const units = parseDuration(text, unit);
        values[row] = units;
        return values[row] === units && units !== NOT_A_TIME;
      } catch {
        return false;
      }
    },
  };
}

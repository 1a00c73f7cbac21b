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

/** Seconds since 1970 on the clock, or NaN for a time that the calendar lacks. */
function wallSeconds([year, month, day, hour, minute, second]: Parts): number {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  const exists =
    date.getUTCMonth() === month - 1 &&
    date.getUTCDate() === day &&
    hour < 24 &&
    minute < 60 &&
    second < 60;
  return exists ? date.getTime() / 1000 + 3600 * hour + 60 * minute + second : NaN;
}

/** `evidence` learns whether any day was too large for a month. */
export function timeSlots(
  count: number,
  { format, unit, offsets = false, zone }: DateRules,
  evidence: Evidence,
): Slots {
  const values = new BigInt64Array(count);
  const spellings = isOrder(format) ? SPELLINGS : [patternOf(format), SPELLINGS[0] as RegExp];
  const takesIso = !format.startsWith('%Y-%d');
  const [scale, step] = [10 ** DIGITS[unit], 10 ** (9 - DIGITS[unit])];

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
    usual: takesIso
      ? { kind: 'time', digits: DIGITS[unit], offsets: offsets || zone !== undefined }
      : undefined,
    put(text, row) {
      const parts = text.length < 80 && spelt(text, row);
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

      const units = BigInt(seconds) * BigInt(scale) + BigInt(parts[6] / step);
      values[row] = units;
      return values[row] === units && units !== NOT_A_TIME;
    },
  };
}

/** ISO 8601, or pandas' `1 days 02:00:00`. */
export function durationSlots(count: number, unit: DateRules['unit']): Slots {
  const values = new BigInt64Array(count);
  return {
    values,
    put(given, row) {
      const text = given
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

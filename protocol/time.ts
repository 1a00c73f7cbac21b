import type { TimeUnit } from './column';

export const DIGITS = { s: 0, ms: 3, us: 6, ns: 9 } as const;
export const SECONDS_PER_DAY = 86_400n;
export const DAYS_PER_400_YEARS = 146_097n;
/** `Date` and `Intl` end 100 million days from 1970. */
const LAST_DATE_SECOND = 8_640_000_000_000;
const OFFSET = /^([+-])(\d\d):(\d\d)(?::(\d\d))?$/;

const zoneFormats = new Map<string, Intl.DateTimeFormat>();

/** Floor division, which bigint's `/` is not for negative numbers. */
export function divide(dividend: bigint, divisor: bigint): [quotient: bigint, rest: bigint] {
  const rest = ((dividend % divisor) + divisor) % divisor;
  return [(dividend - rest) / divisor, rest];
}

function pad(value: bigint | number, width: number): string {
  return String(value).padStart(width, '0');
}

/** The Gregorian calendar repeats every 400 years, which brings any day within reach of `Date`. */
function dateText(days: bigint): string {
  const [cycles, day] = divide(days, DAYS_PER_400_YEARS);
  const date = new Date(Number(day) * 86_400_000);
  const year = BigInt(date.getUTCFullYear()) + cycles * 400n;
  const yearText = year < 0n ? `-${pad(-year, 4)}` : pad(year, 4);
  return `${yearText}${date.toISOString().slice(4, 10)}`;
}

/** The zone's offset from UTC at an instant, as `+01:00`. Throws for a zone that is unknown. */
export function zoneOffset(zone: string, seconds: bigint): string {
  if (OFFSET.test(zone)) return zone;

  let format = zoneFormats.get(zone);
  if (!format) {
    format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
    zoneFormats.set(zone, format);
  }
  const instant = Math.max(-LAST_DATE_SECOND, Math.min(LAST_DATE_SECOND, Number(seconds)));
  const [, offset] = format.format(instant * 1000).split('GMT');
  return offset ? offset.replace('−', '-') : '+00:00';
}

export function offsetSeconds(offset: string): bigint {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = OFFSET.exec(offset) ?? [];
  const size = BigInt(hours) * 3600n + BigInt(minutes) * 60n + BigInt(seconds);
  return sign === '-' ? -size : size;
}

function clock(seconds: bigint): [hours: bigint, minutes: bigint, seconds: bigint] {
  return [seconds / 3600n, (seconds / 60n) % 60n, seconds % 60n];
}

function splitSeconds(count: bigint, unit: keyof typeof DIGITS): [bigint, fraction: string] {
  const digits = DIGITS[unit];
  const [seconds, fraction] = divide(count, 10n ** BigInt(digits));
  return [seconds, digits === 0 ? '' : `.${pad(fraction, digits)}`];
}

/** ISO 8601 with every stored digit, and the offset where there is a zone. */
export function timeText(count: bigint, unit: TimeUnit, zone?: string): string {
  if (unit === 'D') return dateText(count);

  const [utc, fraction] = splitSeconds(count, unit);
  const offset = zone === undefined ? '' : zoneOffset(zone, utc);
  const [days, seconds] = divide(utc + offsetSeconds(offset), SECONDS_PER_DAY);
  const time = clock(seconds).map((part) => pad(part, 2));
  return `${dateText(days)}T${time.join(':')}${fraction}${offset}`;
}

/** An ISO 8601 duration such as `-P1DT2H3M4.500S`; the sign covers the whole. */
export function durationText(count: bigint, unit: TimeUnit): string {
  if (count < 0n) return `-${durationText(-count, unit)}`;
  if (unit === 'D') return `P${count}D`;

  const [whole, fraction] = splitSeconds(count, unit);
  const [days, rest] = divide(whole, SECONDS_PER_DAY);
  const [hours, minutes, seconds] = clock(rest);
  return `P${days}DT${hours}H${minutes}M${seconds}${fraction}S`;
}

/** An offset from UTC as `+05:30`, with seconds only where it has them. */
export function offsetText(offset: bigint): string {
  const [hours, minutes, seconds] = clock(offset < 0n ? -offset : offset);
  const rest = seconds === 0n ? '' : `:${pad(seconds, 2)}`;
  return `${offset < 0n ? '-' : '+'}${pad(hours, 2)}:${pad(minutes, 2)}${rest}`;
}

import type { TimeUnit } from './column';
import { Fault } from './fault';
import { briefJson } from './json';
import {
  DAYS_PER_400_YEARS,
  DIGITS,
  divide,
  offsetSeconds,
  offsetText,
  SECONDS_PER_DAY,
  zoneOffset,
} from './time';

const DATE = /([+-]?\d{4,17})-(\d\d)-(\d\d)/;
const CLOCK = /([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,30}))?)?/;
const OFFSET = /Z|([+-](?:[01]\d|2[0-3]))(?::?([0-5]\d)(:[0-5]\d)?)?/;
const TIME = new RegExp(`^${DATE.source}(?:[T ]${CLOCK.source}(${OFFSET.source})?)?$`);
const DURATION =
  /^(-)?P(?=.)(?:(-?\d{1,20})D)?(?:T(?=.)(?:(\d{1,20})H)?(?:(\d{1,20})M)?(?:(\d{1,20})(?:\.(\d{1,30}))?S)?)?$/;

const UNIT_NAMES = {
  D: 'days',
  s: 'seconds',
  ms: 'milliseconds',
  us: 'microseconds',
  ns: 'nanoseconds',
} as const;

/** Days since 1970, or `undefined` for a date that the calendar lacks. */
export function daysOf(year: bigint, month: number, day: number): bigint | undefined {
  const [cycles, rest] = divide(year - 2000n, 400n);
  const date = new Date(Date.UTC(2000 + Number(rest), month - 1, day));
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) return undefined;
  return BigInt(date.getTime() / 86_400_000) + cycles * DAYS_PER_400_YEARS;
}

/** The UTC seconds at which the zone's clocks show `wall`: none in a gap, two in an overlap. */
export function instantsOf(wall: bigint, zone: string): bigint[] {
  const offsetAt = (seconds: bigint): bigint => offsetSeconds(zoneOffset(zone, seconds));
  const nearby = new Set([-1n, 0n, 1n].map((days) => offsetAt(wall + days * SECONDS_PER_DAY)));

  return [...nearby]
    .filter((offset) => offsetAt(wall - offset) === offset)
    .map((offset) => wall - offset);
}

function secondsOf(days: bigint, hours = '0', minutes = '0', seconds = '0'): bigint {
  return days * SECONDS_PER_DAY + BigInt(hours) * 3600n + BigInt(minutes) * 60n + BigInt(seconds);
}

function countOf(text: string, seconds: bigint, fraction: string, unit: TimeUnit): bigint {
  const digits = unit === 'D' ? 0 : DIGITS[unit];
  const isPartOfDay = unit === 'D' && seconds % SECONDS_PER_DAY !== 0n;
  if (isPartOfDay || /[1-9]/.test(fraction.slice(digits))) {
    throw new Fault(`${briefJson(text)} is finer than the whole ${UNIT_NAMES[unit]} stored here`);
  }

  if (unit === 'D') return seconds / SECONDS_PER_DAY;
  return seconds * 10n ** BigInt(digits) + BigInt(fraction.slice(0, digits).padEnd(digits, '0'));
}

function onlyInstant(text: string, wall: bigint, zone: string): bigint {
  const [first, second] = instantsOf(wall, zone);
  if (first === undefined) {
    throw new Fault(`${briefJson(text)} does not exist in ${zone}, whose clocks skip it`);
  }
  if (second !== undefined) {
    const offsets = `${offsetText(wall - first)} or ${offsetText(wall - second)}`;
    throw new Fault(`${briefJson(text)} occurs twice in ${zone}; add the offset, ${offsets}`);
  }
  return first;
}

/** The reverse of `timeText`. Without an offset, the text is a local time of `zone`. */
export function parseTime(text: string, unit: TimeUnit, zone?: string): bigint {
  const [, year, month, day, hours, minutes, seconds, fraction = '', offset, ...offsetParts] =
    TIME.exec(text) ?? [];
  const days = year === undefined ? undefined : daysOf(BigInt(year), Number(month), Number(day));
  if (days === undefined) {
    throw new Fault(`${briefJson(text)} is not a time; write one like 2024-03-01T12:30:00`);
  }

  const wall = secondsOf(days, hours, minutes, seconds);
  if (offset === undefined) {
    return countOf(text, zone === undefined ? wall : onlyInstant(text, wall, zone), fraction, unit);
  }
  if (zone === undefined) {
    throw new Fault(`${briefJson(text)} has an offset, but these times have no zone; leave it out`);
  }

  const [offsetHours = '+00', offsetMinutes = '00', offsetRest = ''] = offsetParts;
  const utc = wall - offsetSeconds(`${offsetHours}:${offsetMinutes}${offsetRest}`);
  return countOf(text, utc, fraction, unit);
}

/** The reverse of `durationText`. Parts that are zero may be left out, and as in pandas, days may be negative. */
export function parseDuration(text: string, unit: TimeUnit): bigint {
  const match = DURATION.exec(text);
  if (!match) {
    throw new Fault(`${briefJson(text)} is not a duration; write one like P1DT2H30M15.5S or PT90S`);
  }

  const [, minus, days = '0', hours, minutes, seconds, fraction = ''] = match;
  const count = countOf(text, secondsOf(BigInt(days), hours, minutes, seconds), fraction, unit);
  return minus ? -count : count;
}

import type { TimeUnit } from '../../../../protocol/column';
import { daysOf, instantsOf } from '../../../../protocol/parse-time';
import {
  durationText,
  offsetSeconds,
  SECONDS_PER_DAY,
  timeText,
  zoneOffset,
} from '../../../../protocol/time';
import { NOT_A_TIME } from '../arrays/times';
import { frequencyOf, periodText } from './period';
import { bytesOf, entryOf, isInstance, type Instance, type Pickled } from './pickled';
import { fixedZone, microsecondsOf, zoneOf } from './time-zone';

/** NumPy's numbers for its units. */
const RESOLUTIONS: Record<number, TimeUnit> = { 7: 's', 8: 'ms', 9: 'us', 10: 'ns' };

/** Text, `null` for a missing value, or `undefined` where the object is not as expected. */
type Shown = string | null | undefined;

function unitOf(resolution: Pickled = 10n): TimeUnit | undefined {
  return typeof resolution === 'bigint' ? RESOLUTIONS[Number(resolution)] : undefined;
}

function packedDays(packed: Buffer): bigint | undefined {
  const month = packed.readUInt8(2) & 0x7f;
  return daysOf(BigInt(packed.readUInt16BE(0)), month, packed.readUInt8(3));
}

/** The top bits of the month and the hour hold `fold`. */
function packedClock(packed: Buffer): [seconds: bigint, micros: bigint] {
  const minutes = (packed.readUInt8(0) & 0x7f) * 60 + packed.readUInt8(1);
  return [BigInt(minutes * 60 + packed.readUInt8(2)), BigInt(packed.readUIntBE(3, 3))];
}

/** The offset of a local time. `fold` picks the later of two readings, as in Python. */
function offsetOf(tzinfo: Pickled, wall: bigint, fold: boolean): string | undefined {
  // A pytz zone that is attached to a datetime carries its own offset.
  const hasOwn = isInstance('pytz._p', tzinfo) && tzinfo.args.length > 1;
  const zone = hasOwn ? fixedZone(tzinfo.args[1]) : zoneOf(tzinfo);
  if (zone === undefined) return undefined;

  const instant = instantsOf(wall, zone).at(fold ? -1 : 0);
  if (instant !== undefined) return zoneOffset(zone, instant);

  const before = wall - offsetSeconds(zoneOffset(zone, wall - SECONDS_PER_DAY));
  return zoneOffset(zone, fold ? before : wall - SECONDS_PER_DAY);
}

export function dateText({ args }: Instance): Shown {
  const packed = bytesOf(args[0]);
  const days = packed?.length === 4 ? packedDays(packed) : undefined;
  return days === undefined ? undefined : timeText(days, 'D');
}

export function clockText({ args: [state, tzinfo = null] }: Instance): Shown {
  const packed = bytesOf(state);
  if (packed?.length !== 6) return undefined;

  const [seconds, micros] = packedClock(packed);
  const text = timeText(seconds * 1_000_000n + micros, 'us').slice('1970-01-01T'.length);
  if (tzinfo === null) return text;

  const zone = zoneOf(tzinfo) ?? 'unknown zone';
  return zone === 'UTC' ? `${text}+00:00` : text + (/^[+-]/.test(zone) ? zone : `[${zone}]`);
}

export function datetimeText({ args: [state, tzinfo = null] }: Instance): Shown {
  const packed = bytesOf(state);
  const days = packed?.length === 10 ? packedDays(packed) : undefined;
  if (!packed || days === undefined) return undefined;

  const [seconds, micros] = packedClock(packed.subarray(4));
  const wall = days * SECONDS_PER_DAY + seconds;
  const text = timeText(wall * 1_000_000n + micros, 'us');
  if (tzinfo === null) return text;
  return text + (offsetOf(tzinfo, wall, packed.readUInt8(2) > 0x7f) ?? '[unknown zone]');
}

export function timedeltaText(delta: Instance): Shown {
  const micros = microsecondsOf(delta);
  return micros === undefined ? undefined : durationText(micros, 'us');
}

/** The earliest pandas pickled a Timestamp as the datetime that it is. */
export function timestampText(timestamp: Instance): Shown {
  const [count, , tzinfo = null, resolution] = timestamp.args;
  if (typeof count !== 'bigint') return datetimeText(timestamp);
  if (count === NOT_A_TIME) return null;

  const unit = unitOf(resolution);
  return unit && timeText(count, unit, tzinfo === null ? undefined : (zoneOf(tzinfo) ?? 'UTC'));
}

export function pandasTimedeltaText({ args }: Instance): Shown {
  const [count, resolution] = args;
  const unit = unitOf(resolution);
  if (typeof count !== 'bigint' || !unit || args.length > 2) return undefined;
  return count === NOT_A_TIME ? null : durationText(count, unit);
}

export function periodObjectText({ args, state }: Instance): Shown {
  const ordinal = entryOf(state, 'ordinal') ?? args[2];
  const frequency = frequencyOf(entryOf(state, 'freq') ?? args[1]);
  if (typeof ordinal !== 'bigint' || !frequency) return undefined;
  return ordinal === NOT_A_TIME ? null : periodText(ordinal, frequency);
}

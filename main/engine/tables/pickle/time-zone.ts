import { offsetText, zoneOffset } from '../../../../protocol/time';
import { entryOf, is, isInstance, shortName, type Instance, type Pickled } from './pickled';

const NAMED_BY_ARGUMENT = new Set([
  'pytz._p',
  'pytz.timezone',
  'zoneinfo.ZoneInfo',
  'zoneinfo.ZoneInfo._unpickle',
  'backports.ZoneInfo._unpickle',
  'dateutil.tzfile',
  'dateutil.gettz',
  'dateutil._unpickle',
]);

/** ICU also takes abbreviations that the tz database lacks, and reads `BST` as Bangladesh. */
const ABBREVIATION = /^(?!UTC|UCT|GMT|[EMH]ST|[CEMW]ET|PRC|RO[CK])[A-Z]{3}$/i;

/** The length of a `datetime.timedelta`. */
export function microsecondsOf(delta: Pickled | undefined): bigint | undefined {
  if (!isInstance('datetime.timedelta', delta)) return undefined;

  const [days, seconds, micros] = delta.args;
  if (typeof days !== 'bigint' || typeof seconds !== 'bigint' || typeof micros !== 'bigint') {
    return undefined;
  }
  return (days * 86_400n + seconds) * 1_000_000n + micros;
}

/** From a count of seconds, or a timedelta. */
export function fixedZone(offset: Pickled | undefined): string | undefined {
  const isCount = typeof offset === 'bigint' || typeof offset === 'number';
  const seconds = isCount ? Number(offset) : Number(microsecondsOf(offset)) / 1e6;
  if (!Number.isInteger(seconds) || Math.abs(seconds) >= 86_400) return undefined;
  return seconds === 0 ? 'UTC' : offsetText(BigInt(seconds));
}

/** dateutil knows a zone by its file, as in `dateutil//usr/share/zoneinfo/Europe/London`. */
function namedZone(text: Pickled): string | undefined {
  if (typeof text !== 'string' || text.length > 1000) return undefined;

  const name = text.replace(/^(.*zoneinfo\/(posix\/)?|dateutil\/|UTC(?=[+-]\d\d:\d\d$))/, '');
  if (ABBREVIATION.test(name)) return undefined;
  try {
    zoneOffset(name, 0n);
    return name;
  } catch {
    return undefined;
  }
}

function zoneOfInstance({ maker, args, state }: Instance): string | undefined {
  const name = shortName(maker);
  if (NAMED_BY_ARGUMENT.has(name)) {
    const [first = null, second = null] = args.filter((arg) => typeof arg === 'string');
    return namedZone(first) ?? (name === 'dateutil._unpickle' ? namedZone(second) : undefined);
  }

  switch (name) {
    case 'pytz._UTC':
    case 'dateutil.tzutc':
      return 'UTC';
    case 'datetime.timezone':
      return fixedZone(args[0]);
    case 'pytz.FixedOffset':
      return typeof args[0] === 'bigint' ? fixedZone(args[0] * 60n) : undefined;
    case 'dateutil.tzoffset':
      return fixedZone(entryOf(state, '_offset') ?? args[1]);
    default:
      return undefined;
  }
}

/**
 * The IANA name or offset of a tzinfo, or of the name or seconds that pandas stores in its place.
 * `undefined` where it cannot be known, as for `tzlocal()`, the zone of the machine that wrote it.
 */
export function zoneOf(zone: Pickled): string | undefined {
  if (is('instance', zone)) return zoneOfInstance(zone);
  return typeof zone === 'string' ? namedZone(zone) : fixedZone(zone);
}

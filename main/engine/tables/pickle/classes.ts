import { valueText } from '../../../../protocol/cell';
import type { Value } from '../../../../protocol/value';
import { decodeText } from '../../hdf5/values/text';
import { arrayValue, scalarValue } from './numpy-array';
import { numpyTypeOf, numpyTypeText } from './numpy-type';
import { bytesOf, entryOf, itemsOf, type Instance, type Pickled } from './pickled';
import type { Walk } from './presenter';
import {
  clockText,
  datetimeText,
  dateText,
  pandasTimedeltaText,
  periodObjectText,
  timedeltaText,
  timestampText,
} from './times';

/** Gives `undefined` where the object is not as its class would have written it. */
type Reader = (instance: Instance, walk: Walk) => Value | undefined;

const BRACKETS = new Map<Pickled | undefined, string>([
  ['right', '(]'],
  ['left', '[)'],
  ['both', '[]'],
  ['neither', '()'],
]);

const missing: Reader = () => null;

const bytes: Reader = (instance) => {
  const content = bytesOf(instance);
  return content && decodeText(content);
};

const sequence: Reader = ({ args, items }, walk) =>
  (items ?? itemsOf(args[0]) ?? []).map((item) => walk.show(item));

/** Python 2 passes the pairs as an argument, and `Counter` passes a dict. */
const mapping: Reader = ({ args: [first], entries }, walk) => {
  const pairs = itemsOf(first)?.map((pair) => itemsOf(pair) ?? []);
  return walk.showEntries(
    entries ?? pairs?.map(([key = null, value = null]) => [key, value]) ?? [],
  );
};

const complex: Reader = ({ args: [r, i] }) =>
  typeof r === 'number' && typeof i === 'number' ? new Map(Object.entries({ r, i })) : undefined;

const integers = (args: Pickled[]): bigint[] | undefined =>
  args.length <= 3 && args.every((arg) => typeof arg === 'bigint') ? args : undefined;

const range: Reader = ({ args }) => integers(args) && `range(${integers(args)?.join(', ')})`;

const numeral: Reader = ({ args }) => (typeof args[0] === 'string' ? args[0] : undefined);

const uuid: Reader = ({ state }) => {
  const number = entryOf(state, 'int');
  if (typeof number !== 'bigint') return undefined;

  const hex = number.toString(16).padStart(32, '0');
  return hex.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
};

const interval: Reader = ({ args: [left = null, right = null, closed] }, walk) => {
  const brackets = BRACKETS.get(closed);
  const ends = [left, right].map((end) => valueText(walk.show(end)));
  return brackets && `${brackets[0]}${ends.join(', ')}${brackets[1]}`;
};

const dtype: Reader = (instance) => {
  const type = numpyTypeOf(instance);
  return type && numpyTypeText(type);
};

/** The classes, and the functions that rebuild them, whose content is shown. By `shortName`. */
export const KNOWN_CLASSES = new Map<string, Reader>([
  ['_codecs.encode', bytes],
  ['builtins.bytes', bytes],
  ['builtins.bytearray', bytes],
  ['builtins.set', sequence],
  ['builtins.frozenset', sequence],
  ['builtins.complex', complex],
  ['builtins.range', range],
  ['builtins.xrange', range],
  ['collections.deque', sequence],
  ['collections.OrderedDict', mapping],
  ['collections.defaultdict', mapping],
  ['collections.Counter', ({ args: [counts = null] }, walk) => walk.show(counts)],
  ['decimal.Decimal', numeral],
  ['fractions.Fraction', (it, walk) => numeral(it, walk) ?? integers(it.args)?.join('/')],
  ['uuid.UUID', uuid],

  ['datetime.date', dateText],
  ['datetime.time', clockText],
  ['datetime.datetime', datetimeText],
  ['datetime.timedelta', timedeltaText],

  ['numpy.dtype', dtype],
  ['numpy.scalar', scalarValue],
  ['numpy._reconstruct', arrayValue],
  ['numpy._frombuffer', arrayValue],

  ['pandas.Timestamp', timestampText],
  ['pandas._unpickle_timestamp', timestampText],
  ['pandas.Timedelta', pandasTimedeltaText],
  ['pandas._timedelta_unpickle', pandasTimedeltaText],
  ['pandas.Period', periodObjectText],
  ['pandas.Interval', interval],
  ['pandas.NaTType', missing],
  ['pandas.__nat_unpickle', missing],
  ['pandas._nat_unpickle', missing],
]);

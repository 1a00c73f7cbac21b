/** What the forms offer. The engine takes more, which "Other…" reaches. */

import { Fault } from '../../protocol/fault';
import type { Options } from '../dialogs/fields';

const NUMBERS = [
  'float64',
  'float32',
  'int64',
  'int32',
  'int16',
  'int8',
  'uint64',
  'uint32',
  'uint16',
  'uint8',
];

export const TYPES: Options = [...NUMBERS, 'bool', 'text'].map((type) => [type, type]);
export const OTHER_TYPE = 'S20, >i4, float16';

export const COLUMN_TYPES: Options = [
  ...TYPES,
  ['datetime64[ns]', 'time'],
  ['timedelta64[ns]', 'duration'],
];
export const OTHER_COLUMN_TYPE = 'S20, datetime64[s, UTC]';

export const COMPRESSIONS: Options = [
  ['none', 'none'],
  ['gzip', 'gzip (every program reads it)'],
  ['lzf', 'LZF (h5py)'],
  ['blosc:lz4', 'Blosc with LZ4 (PyTables, or a plugin)'],
  ['blosc:zstd', 'Blosc with Zstandard (PyTables, or a plugin)'],
  ['zstd', 'Zstandard (a plugin)'],
];
export const OTHER_COMPRESSION = 'gzip 9, bzip2, blosc2:zstd';

export const LAYOUTS: Options = [
  ['pandas', 'pandas table'],
  ['pandas-fixed', 'pandas fixed frame'],
  ['vaex', 'vaex table'],
  ['compound', 'compound dataset'],
];

export const FILTER_HINT = 'For example: angle > 90 & marking == "fan"';
export const EXPRESSION_HINT =
  'For example: sqrt(x*x + y*y). Text goes in quotes, and a name with spaces in backticks.';

/** Sizes such as `100 × 3`. A comma always parts two sizes, and is no separator of thousands. */
export function parseSizes(text: string): number[] {
  const parts = text.split(/[\s,x×*()[\]]+/i).filter(Boolean);
  if (parts.every((part) => /^(0|[1-9]\d{0,14})$/.test(part))) return parts.map(Number);
  throw new Fault(`"${text}" is not a list of sizes. Write whole numbers, such as 1000 × 3.`);
}

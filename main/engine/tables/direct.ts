import type { Vector } from '../../../protocol/column';
import type { DataType, StringType } from '../hdf5/data-type';
import type { Line } from '../hdf5/kernel';
import type { Elements } from '../hdf5/values/elements';
import { decodeVector } from '../hdf5/values/vector';

/** What a filter may assume of `decode`, to test stored values without decoding them. */
export type Meaning =
  /** A value is the stored number. */
  | { kind: 'numbers' }
  /** A value is the stored count of units, and the least count is a gap. */
  | { kind: 'times' }
  /** A value is the stored text, in UTF-8 or else Latin-1, without its padding. */
  | { kind: 'text'; padding: StringType['padding']; gap?: string | undefined }
  /** The stored number is one of these. */
  | { kind: 'codes'; least: number; most: number }
  | { kind: 'other' };

/** A column each of whose values comes from one stored value, so that the kernel can read it. */
export interface Direct {
  line: Line;
  meaning: Meaning;
  decode(stored: Elements): Vector | Promise<Vector>;
}

function storedMeaning(type: DataType): Meaning {
  if (type.class === 'string') return { kind: 'text', padding: type.padding };
  return { kind: type.class === 'integer' || type.class === 'float' ? 'numbers' : 'other' };
}

export function storedDirect(line: Line): Direct {
  return { line, meaning: storedMeaning(line.type), decode: decodeVector };
}

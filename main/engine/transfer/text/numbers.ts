/** Numbers and booleans as people write them. */
import type { Spelling } from '../../hdf5/transfer-kernels';

export type Mark = '.' | ',';

/** One way to read a column. `put` gives false where a cell does not fit. */
export interface Slots {
  values: Uint8Array | BigInt64Array | BigUint64Array | Float64Array;
  /** The spelling that the native module reads in bulk. `put` gets the other cells. */
  usual?: Spelling | undefined;
  /** A cell that `isStandard` has a decimal point, whatever the file's text has. */
  put: (text: string, row: number, isStandard: boolean) => boolean;
}

/** What the cells of a column have shown about its decimal mark. */
export interface Evidence {
  isClear: boolean;
  /** A row with a number such as 1,234, which either convention can read. */
  doubtfulRow: number;
}

const DOUBTFUL = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const SPELLINGS = {
  '.': /^[+-]?(?:\d+|[1-9]\d{0,2}([,'’\u00a0\u202f])\d{3}(?:\1\d{3})*|(?=\.\d))(?:\.\d*)?(?:[eE][+-]?\d+)?$/,
  ',': /^[+-]?(?:\d+|[1-9]\d{0,2}([.'’\u00a0\u202f])\d{3}(?:\1\d{3})*|(?=,\d))(?:,\d*)?(?:[eE][+-]?\d+)?$/,
};

export function hasLeadingZero(text: string): boolean {
  return /^[+-]?0\d/.test(text);
}

/** The mark that a number can only have. Groups of three digits alone may be an address or a version. */
export function markShownBy(text: string): Mark | undefined {
  if (DOUBTFUL.test(text) || !/[.,]\d/.test(text)) return undefined;
  return (['.', ','] as const).find((mark) => text.includes(mark) && SPELLINGS[mark].test(text));
}

/** With `isForced`, the user has said that these are integers, so zeros may lead or follow a point. */
export function integerSlots(count: number, signed: boolean, isForced: boolean): Slots {
  const values = signed ? new BigInt64Array(count) : new BigUint64Array(count);
  const pattern = isForced ? /^([+-]?\d{1,40})(?:[.,]0{0,2})?$/ : /^([+-]?(?:0|[1-9]\d{0,19}))$/;
  return {
    values,
    usual: { kind: 'integer', signed },
    put(text, row) {
      const [, digits] = pattern.exec(text) ?? [];
      if (digits === undefined) return false;
      values[row] = BigInt(digits);
      return values[row] === BigInt(digits);
    },
  };
}

function floatOf(text: string, mark: Mark, isForced: boolean): number | undefined {
  if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;

  const match = SPELLINGS[mark].exec(text);
  if (!match || (!isForced && hasLeadingZero(text))) return undefined;
  const plain = (match[1] ? text.replaceAll(match[1], '') : text).replace(',', '.');
  const value = Number(plain);

  const isLost = !Number.isFinite(value) || (value === 0 && /^[^eE]*[1-9]/.test(plain));
  const isRounded =
    !isLost && !isForced && /^[+-]?\d{16,}$/.test(plain) && BigInt(plain) !== BigInt(value);
  return isLost || isRounded ? undefined : value;
}

export function floatSlots(
  count: number,
  mark: Mark,
  isForced: boolean,
  evidence: Evidence,
): Slots {
  const values = new Float64Array(count);
  return {
    values,
    usual: { kind: 'float', mark },
    put(text, row, isStandard) {
      const value = floatOf(text.replace('−', '-'), isStandard ? '.' : mark, isForced);
      if (value === undefined) return false;

      values[row] = value;
      const isGrouped = /[.,].*[.,]/.test(text);
      if (isStandard) return true;
      if (markShownBy(text) || (isGrouped && mark === '.')) evidence.isClear = true;
      else if (isGrouped || DOUBTFUL.test(text)) evidence.doubtfulRow = row;
      return true;
    },
  };
}

export function booleanSlots(count: number, isForced: boolean): Slots {
  const values = new Uint8Array(count);
  const [yes, no] = isForced
    ? [/^(true|t|yes|y|1)$/i, /^(false|f|no|n|0)$/i]
    : [/^true$/i, /^false$/i];
  return {
    values,
    put: (text, row) => (values[row] = Number(yes.test(text))) === 1 || no.test(text),
  };
}

/** Numbers as people write them. The usual spellings are read from bytes, and the rest as strings. */

export type Mark = '.' | ',';

/** One way to read a column. `put` gives false where a cell does not fit. */
export interface Slots {
  values: Uint8Array | BigInt64Array | BigUint64Array | Float64Array;
  put: (bytes: Buffer, start: number, end: number, tag: number, row: number) => boolean;
}

/** What the cells of a column have shown about its decimal mark. */
export interface Evidence {
  isClear: boolean;
  /** A row with a number such as 1,234, which either convention can read. */
  doubtfulRow: number;
}

const [ZERO, MINUS, PLUS] = [48, 45, 43];
/** A double holds these, and any integer of 15 digits, exactly. So their quotient is rounded only once. */
const TENS = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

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
  const halves = new Int32Array(values.buffer);

  function slowly(text: string, row: number): boolean {
    const [, digits] =
      (isForced ? /^([+-]?\d{1,40})(?:[.,]0{0,2})?$/ : /^([+-]?[1-9]\d{0,19})$/).exec(text) ?? [];
    if (digits === undefined) return false;
    values[row] = BigInt(digits);
    return values[row] === BigInt(digits);
  }

  return {
    values,
    put(bytes, start, end, _, row) {
      const isNegative = bytes[start] === MINUS;
      const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
      let [at, size] = [first, 0];
      for (; at < end; at++) {
        const digit = (bytes[at] as number) - ZERO;
        if (digit < 0 || digit > 9) break;
        size = 10 * size + digit;
      }

      const isUsual =
        at === end &&
        end > first &&
        end - first <= 15 &&
        (bytes[first] !== ZERO || end - first === 1);
      if (!isUsual || (isNegative && !signed))
        return slowly(bytes.toString('latin1', start, end), row);

      const value = isNegative ? -size : size;
      halves[2 * row] = value;
      halves[2 * row + 1] = Math.floor(value / 2 ** 32);
      return true;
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

/** `standardTag` marks the cells that have a decimal point whatever `mark` is. */
export function floatSlots(
  count: number,
  mark: Mark,
  isForced: boolean,
  standardTag: number,
  evidence: Evidence,
): Slots {
  const values = new Float64Array(count);
  const markByte = mark.charCodeAt(0);

  function slowly(text: string, tag: number, row: number): boolean {
    const value = floatOf(text.replace('−', '-'), tag === standardTag ? '.' : mark, isForced);
    if (value === undefined) return false;

    values[row] = value;
    if (tag === standardTag) return true;
    if (DOUBTFUL.test(text)) evidence.doubtfulRow = row;
    else if (markShownBy(text)) evidence.isClear = true;
    else if (/[.,].*[.,]/.test(text)) {
      if (mark === '.') evidence.isClear = true;
      else evidence.doubtfulRow = row;
    }
    return true;
  }

  return {
    values,
    put(bytes, start, end, tag, row) {
      const isNegative = bytes[start] === MINUS;
      const first = isNegative || bytes[start] === PLUS ? start + 1 : start;
      const own = tag === standardTag ? 46 : markByte;

      let [at, digits, point] = [first, 0, -1];
      for (; at < end; at++) {
        const byte = bytes[at] as number;
        if (byte >= ZERO && byte <= ZERO + 9) digits = 10 * digits + byte - ZERO;
        else if (byte === own && point < 0) point = at;
        else break;
      }

      const whole = (point < 0 ? end : point) - first;
      const isUsual =
        at === end && whole > 0 && end - first <= 15 && (bytes[first] !== ZERO || whole === 1);
      if (!isUsual) return slowly(bytes.toString('utf8', start, end), tag, row);

      const decimals = point < 0 ? 0 : end - point - 1;
      values[row] = (isNegative ? -digits : digits) / (TENS[decimals] as number);
      if (point < 0 || tag === standardTag) return true;
      if (decimals === 3 && whole <= 3 && bytes[first] !== ZERO) evidence.doubtfulRow = row;
      else evidence.isClear = true;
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
    put(bytes, start, end, _, row) {
      const text = end - start > 5 ? '' : bytes.toString('latin1', start, end);
      values[row] = Number(yes.test(text));
      return values[row] === 1 || no.test(text);
    },
  };
}

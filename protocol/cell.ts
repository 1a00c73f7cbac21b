import type { ColumnType, Vector } from './column';
import { Fault } from './fault';
import { numberText, parseJson, printJson } from './json';
import { durationText, timeText } from './time';
import { isReference, NUMERAL, type Input, type Value } from './value';

/** The double with the fewest digits that rounds to the same 32-bit float: 0.1, not 0.10000000149. */
export function shortestFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;

  // Six digits always survive in a normal float, so only subnormals can need fewer.
  for (let digits = Math.abs(value) < 1.2e-38 ? 1 : 6; digits < 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (Math.fround(candidate) === value) return candidate;
  }
  return Number(value.toPrecision(9));
}

/** The value of one row as it is shown and printed; `null` where it is missing. */
export function cellValue(type: ColumnType, vector: Vector, row: number): Value {
  if (vector.error) throw Fault.revive(vector.error);

  const value = vector.values[row];
  if (value === undefined) throw new RangeError(`row ${row} lies outside the block that was read`);
  if (vector.missing?.[row]) return null;

  if (typeof value === 'number') {
    if (type.kind === 'boolean' && value >= 0 && value <= 1) return value === 1;
    return vector.values instanceof Float32Array ? shortestFloat32(value) : value;
  }
  if (typeof value === 'bigint') {
    if (type.kind === 'time') return timeText(value, type.unit, type.zone);
    if (type.kind === 'duration') return durationText(value, type.unit);
  }
  return value;
}

/** A value as plain text, for a cell, its editor and the clipboard. Missing is empty. */
export function valueText(value: Value): string {
  if (value === null) return '';
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return numberText(value);
  if (!isReference(value)) return printJson(value);

  const file = value.file === undefined ? '' : `${value.file}::`;
  const attribute = value.attribute === undefined ? '' : `@${value.attribute}`;
  return `${file}${value.path}${attribute}${value.selection ? ` ${value.selection}` : ''}`;
}

const FLOAT_WORDS = new Map([
  ['nan', 'NaN'],
  ['inf', 'Infinity'],
  ['infinity', 'Infinity'],
  ['-inf', '-Infinity'],
  ['-infinity', '-Infinity'],
]);

/** The reverse of `valueText`: what typed text means for a value of the given kind. */
export function typedInput(text: string, kind: ColumnType['kind']): Input {
  if (kind === 'text') return text;

  const word = text.trim();
  const lower = word.toLowerCase();
  if (word === '') return null;
  if (kind === 'boolean' && (lower === 'true' || lower === 'false')) return lower === 'true';
  if (kind === 'float' && FLOAT_WORDS.has(lower)) return FLOAT_WORDS.get(lower) ?? word;
  if (kind === 'mixed' && /^["[{]/.test(word)) return parseJson(word);

  const isNumber = kind === 'integer' || kind === 'float' || kind === 'boolean';
  return isNumber && NUMERAL.test(word) ? { numeral: word } : word;
}

/** A value as an edit would bring it in. */
export function toInput(value: Value): Input {
  if (typeof value === 'number')
    return Number.isFinite(value) ? { numeral: numberText(value) } : String(value);
  if (typeof value === 'bigint') return { numeral: String(value) };
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(toInput);
  if (value instanceof Map) return new Map([...value].map(([name, part]) => [name, toInput(part)]));
  return parseJson(printJson(value));
}

/** The same for a column of another kind: text is read as if typed, and anything may become text. */
export function inputFor(kind: ColumnType['kind'], value: Value): Input {
  if (value === null) return null;
  if (kind === 'text') return valueText(value);
  if (typeof value === 'boolean' && (kind === 'integer' || kind === 'float'))
    return toInput(Number(value));
  return typeof value === 'string' && kind !== 'mixed' ? typedInput(value, kind) : toInput(value);
}

/** Writes the filter language, so that any name and any text stay what they are. */

import { valueText } from './cell';
import type { Value } from './value';

const ESCAPES: Record<string, string> = { '\n': '\\n', '\t': '\\t', '\r': '\\r' };

export function nameText(name: string): string {
  const isWord = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) && !/^(and|or|not|in)$/.test(name);
  return isWord ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** `value` is as `cellValue` gives it, and no gap. */
function literalText(value: Value): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'bigint') return String(value);
  if (typeof value === 'number') {
    // Digits alone would be an exact integer, which a large float seldom is.
    const isLarge = Number.isFinite(value) && Math.abs(value) > Number.MAX_SAFE_INTEGER;
    return isLarge ? value.toExponential() : String(value).replace('Infinity', 'inf');
  }
  return `"${valueText(value).replace(/["\\\n\t\r]/g, (sign) => ESCAPES[sign] ?? `\\${sign}`)}"`;
}

export function isGapValue(value: Value): boolean {
  return value === null || Number.isNaN(value);
}

export function conditionText(name: string, op: '==' | '!=' | '<=' | '>=', value: Value): string {
  if (isGapValue(value)) return `${op === '!=' ? 'notna' : 'isna'}(${nameText(name)})`;
  return `${nameText(name)} ${op} ${literalText(value)}`;
}

export function amongText(name: string, values: Value[]): string {
  const [only = null] = values;
  if (values.length === 1) return conditionText(name, '==', only);

  const items = values.map((value) => (isGapValue(value) ? 'None' : literalText(value)));
  return `${nameText(name)} in [${items.join(', ')}]`;
}

/** Both must hold. */
export function narrowedText(filter: string, condition: string): string {
  const first = filter.trim();
  if (first === '') return condition;
  return `${/\||\bor\b/.test(first) ? `(${first})` : first} & ${condition}`;
}

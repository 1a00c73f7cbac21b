import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import type { Value } from '../../protocol/value';

export function isNested(value: Value): value is Value[] | Map<string, Value> {
  return Array.isArray(value) || value instanceof Map;
}

function* pieces(value: Value, limit: number): Generator<string> {
  if (!isNested(value)) {
    if (typeof value === 'string') yield JSON.stringify(value.slice(0, limit));
    else yield value === null ? 'null' : valueText(value);
    return;
  }

  const isList = Array.isArray(value);
  let separator = '';
  yield isList ? '[' : '{';
  for (const [key, item] of value.entries()) {
    yield isList ? separator : `${separator}${key}: `;
    yield* pieces(item, limit);
    separator = ', ';
  }
  yield isList ? ']' : '}';
}

/** The start of a value's text, at a cost that does not depend on the size of the value. */
export function previewText(value: Value, limit: number): { text: string; complete: boolean } {
  let text = '';
  for (const piece of isNested(value) ? pieces(value, limit) : [valueText(value)]) {
    text += piece;
    if (text.length > limit)
      return { text: `${displayName(text.slice(0, limit))}…`, complete: false };
  }
  return { text: displayName(text), complete: true };
}

export function onOneLine(text: string): string {
  // Unicode has a picture for each control character, at the same offset.
  return text
    .replace(/\r?\n/g, '↵')
    .replace(/[^ -\u{10ffff}]/gu, (control) => String.fromCharCode(0x2400 + control.charCodeAt(0)));
}

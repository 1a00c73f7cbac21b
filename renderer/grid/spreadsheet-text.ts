/** Tab-separated text, as spreadsheets put it on the clipboard and take it from there. */

import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import { NUMERAL, type Value } from '../../protocol/value';

/** Apostrophes in front count too, so that taking one off again is never wrong. */
const FORMULA = /^'*\s*[=+\-@]/;
const NEEDS_QUOTES = /[\t\r\n"]/;

function needsGuard(text: string): boolean {
  return FORMULA.test(text) && !NUMERAL.test(text.replace(/^'+/, ''));
}

/** One field, which a spreadsheet will not run as a formula. */
export function spreadsheetField(value: Value): string {
  const text = displayName(valueText(value));
  const safe = needsGuard(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** Spreadsheets quote only what needs it, so other quotes are part of the text. */
function fieldAt(text: string, start: number): { value: string; end: number } {
  const quoted = /"([^"]*(?:""[^"]*)*)"(?=[\t\r\n]|$)/y;
  quoted.lastIndex = start;
  const inner = quoted.exec(text)?.[1] ?? '';
  if (NEEDS_QUOTES.test(inner))
    return { value: inner.replaceAll('""', '"'), end: quoted.lastIndex };

  const plain = /[^\t\r\n]*/y;
  plain.lastIndex = start;
  return { value: plain.exec(text)?.[0] ?? '', end: plain.lastIndex };
}

/** Lines of fields. With `closed`, a line break at the very end begins no further line. */
export function parseSpreadsheetText(text: string, closed = true): string[][] {
  const lines: string[][] = [[]];

  for (let at = 0; ;) {
    const { value, end } = fieldAt(text, at);
    lines.at(-1)?.push(value.startsWith("'") && needsGuard(value) ? value.slice(1) : value);

    at = end + (text.startsWith('\r\n', end) ? 2 : 1);
    if (text[end] === '\t') continue;
    if (at > text.length || (closed && at === text.length)) return lines;
    lines.push([]);
  }
}

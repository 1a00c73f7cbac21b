import { valueText } from '../../protocol/cell';
import { displayName } from '../../protocol/path';
import { NUMERAL, type Value } from '../../protocol/value';

const FORMULA = /^\s*[=+\-@]/;
const NEEDS_QUOTES = /[\t\r\n"]/;

/** One field of tab-separated text, which a spreadsheet will not run as a formula. */
export function spreadsheetField(value: Value): string {
  const text = displayName(valueText(value));
  const safe = FORMULA.test(text) && !NUMERAL.test(text) ? `'${text}` : text;
  return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

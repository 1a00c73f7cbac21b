import { valueText } from './cell';
import type { Value } from './value';

/** Empty text is quoted, which tells it from a missing value. */
export function csvField(value: Value, separator = ','): string {
  const text = valueText(value);
  const isBare =
    typeof value === 'number' ||
    !(value === '' || text.includes(separator) || /["\r\n]|^\s|\s$/.test(text));
  return isBare ? text : `"${text.replaceAll('"', '""')}"`;
}

/** Readers skip a blank line, so a row of one missing value is quoted too. */
export function csvLine(fields: string[], separator = ','): string {
  return fields.join(separator) || '""';
}

import { valueText } from '../../../../../protocol/cell';
import { csvField, csvLine } from '../../../../../protocol/csv';
import { displayName } from '../../../../../protocol/path';
import type { Value } from '../../../../../protocol/value';
import { writeStream, type Exporter } from '../../exporter';
import { columnCalled } from '../../rows';
import { linesOf, warnOfLosses, withPoint } from '../../text/lines';

export function writeDelimited(separator: string): Exporter {
  return (extract, writing) => {
    const { spreadsheetSafe } = writing.options;
    warnOfLosses(extract, 'this format', writing);

    // A spreadsheet may split at another separator than ours, so text that has one is quoted too.
    function field(value: Value, name: string): string {
      if (!spreadsheetSafe || typeof value !== 'string') return csvField(value, separator);
      const isFormula = /^\s*[=+\-@]|^[\t\r]/.test(value);
      if (isFormula)
        writing.warn(
          `In the ${columnCalled(name)}, text that a spreadsheet would run as a formula has ' in front.`,
        );
      return csvField(isFormula ? `'${value}` : value, /[,;\t]/.exec(value)?.[0] ?? separator);
    }

    async function* parts(): AsyncGenerator<string> {
      const line = (fields: string[]): string => `${csvLine(fields, separator)}\n`;
      // Without the mark, Excel takes UTF-8 for the system's code page.
      yield (
        (spreadsheetSafe ? '\ufeff' : '') +
        line(extract.columns.map(({ name }) => field(displayName(name), name)))
      );
      yield* linesOf(
        extract,
        writing,
        (value, { name, type }) =>
          'unit' in type
            ? valueText(value)
            : type.kind === 'float'
              ? withPoint(valueText(value))
              : field(value, name),
        line,
      );
    }
    return writeStream(writing, parts());
  };
}

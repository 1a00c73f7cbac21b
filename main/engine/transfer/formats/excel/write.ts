/** Writes one sheet as a stream. Text is always a cell of the type text, so none is ever a formula. */
import { Readable } from 'node:stream';

import { ZipFile } from 'yazl';

import { valueText } from '../../../../../protocol/cell';
import { Fault } from '../../../../../protocol/fault';
import { parseDuration } from '../../../../../protocol/parse-time';
import { counted } from '../../../../../protocol/quantities';
import type { Value } from '../../../../../protocol/value';
import { writeStream, type Exporter } from '../../exporter';
import type { ExtractColumn } from '../../extract';
import type { Warn } from '../../importer';
import { columnCalled } from '../../rows';
import { linesOf } from '../../text/lines';
import { fixedParts, STYLES, worksheetStart, xmlText } from './package';

const [MOST_ROWS, MOST_COLUMNS, LONGEST_TEXT] = [1_048_575, 16_384, 32_767];
const MS_A_DAY = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Before March 1900, Excel's calendar is a day off. */
const FIRST_SERIAL = 61;

/** A cell without its start, where the reference goes. */
function textCell(text: string, style: number = STYLES.text): string {
  if (text.length > LONGEST_TEXT)
    throw new Fault(
      `a text has ${counted(text.length, 'character')}, and a cell of Excel holds 32,767`,
    );
  const escaped = text.replace(
    /[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|_(?=x[\dA-F]{4}_)/giu,
    (character) => `_x${character.charCodeAt(0).toString(16).padStart(4, '0').toUpperCase()}_`,
  );
  return ` s="${style}" t="inlineStr"><is><t xml:space="preserve">${xmlText(escaped)}</t></is></c>`;
}

const numberCell = (number: string | number, style = 0): string =>
  `${style ? ` s="${style}"` : ''}><v>${number}</v></c>`;

function timeCell(text: string, say: Warn): string {
  const [, wall, finer = '', offset] =
    /^(\d{4}-\d\d-\d\d(?:T[\d:]{8}(?:\.\d{3})?)?)(\d*)(.*)$/.exec(text) ?? [];
  const serial = Date.parse(`${wall}${wall?.includes('T') ? 'Z' : ''}`) / MS_A_DAY + SERIAL_OF_1970;
  if (!(serial >= FIRST_SERIAL) || /[1-9]/.test(finer)) {
    say('has times before March 1900 or finer than a millisecond, which are written as text');
    return textCell(text);
  }

  if (offset) say('has its local times without their zone, since Excel has no time zones');
  return numberCell(
    serial,
    !wall?.includes('T') ? STYLES.date : /\.\d*[1-9]/.test(text) ? STYLES.fineTime : STYLES.time,
  );
}

function durationCell(text: string, say: Warn): string {
  const isPlain = !text.startsWith('-') && !/\.\d{3}0*[1-9]/.test(text) && !/^P\d{7}/.test(text);
  if (isPlain) return numberCell(Number(parseDuration(text, 'ms')) / MS_A_DAY, STYLES.duration);
  say(
    'has durations that are negative, huge or finer than a millisecond, which are written as text',
  );
  return textCell(text);
}

function cellOf(value: Value, { name, type }: ExtractColumn, warn: Warn): string {
  const say: Warn = (what) => warn(`The ${columnCalled(name)} ${what}.`);
  if (value === null) return '';
  if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === 'string' && 'unit' in type)
    return (type.kind === 'time' ? timeCell : durationCell)(value, say);

  if (typeof value === 'number' || typeof value === 'bigint') {
    if (typeof value === 'number' ? Number.isFinite(value) : value < 1e15 && value > -1e15)
      return numberCell(String(value));
    say(
      typeof value === 'number'
        ? 'has NaN or infinities, which are written as text'
        : 'has integers of more than 15 digits, which Excel would round, so they are written as text',
    );
  }
  try {
    return textCell(valueText(value));
  } catch (error) {
    throw Fault.from(error).at(columnCalled(name));
  }
}

function letters(column: number): string {
  return (
    (column >= 26 ? letters(Math.floor(column / 26) - 1) : '') +
    String.fromCharCode(65 + (column % 26))
  );
}

export const writeExcel: Exporter = async (extract, writing) => {
  const { columns, rowCount } = extract;
  const { warn, options } = writing;
  if (rowCount > MOST_ROWS || columns.length > MOST_COLUMNS)
    throw new Fault(
      `Excel holds 1,048,575 rows under a header and 16,384 columns, and this has ${counted(rowCount, 'row')} and ${counted(columns.length, 'column')}; filter it, or choose another format`,
    );
  for (const { name, unit, categories } of columns) {
    if (unit)
      warn(`The ${columnCalled(name)} loses its unit, ${unit}, which Excel has no place for.`);
    if (categories)
      warn(`The ${columnCalled(name)} keeps its labels but not its list of categories.`);
  }

  const names = columns.map((_, at) => letters(at));
  let number = 0;
  function row(cells: string[]): string {
    number++;
    return `<row r="${number}">${cells.map((cell, at) => cell && `<c r="${names[at]}${number}"${cell}`).join('')}</row>`;
  }
  async function* sheet(): AsyncGenerator<string> {
    const widths = columns.map(({ name, type }) =>
      Math.min(40, Math.max(name.length + 3, type.kind === 'time' ? 23 : 12)),
    );
    yield (
      worksheetStart(`A1:${names.at(-1)}${rowCount + 1}`, widths) +
      row(columns.map(({ name }) => textCell(name, STYLES.header)))
    );
    yield* linesOf(extract, writing, (value, column) => cellOf(value, column, warn), row);
    yield '</sheetData></worksheet>';
  }

  const title = options.name
    .replace(/[\\/?*[\]:\p{Control}]|^'/gu, '_')
    .slice(0, 31)
    .toWellFormed()
    .replace(/'$/, '_');
  const [zip, rows] = [new ZipFile(), Readable.from(sheet(), { objectMode: false })];
  const output = zip.outputStream as Readable;
  for (const [name, text] of Object.entries(fixedParts(title)))
    zip.addBuffer(Buffer.from(text), name);
  zip.addReadStream(
    rows.on('error', (error) => output.destroy(error)),
    'xl/worksheets/sheet1.xml',
  );
  zip.end();
  output.on('error', () => undefined);
  await writeStream(writing, output).finally(() => rows.destroy());
};

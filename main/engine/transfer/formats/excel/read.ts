/** Reads a sheet as a stream, with each number in the digits that the file has. */
import { Fault } from '../../../../../protocol/fault';
import { durationText, timeText } from '../../../../../protocol/time';
import { firstBytes } from '../../bytes';
import type { Importer, Reading } from '../../importer';
import { SheetBuilder, Tag, type Cell, type Sheet } from '../../text/sheet';
import { withHeader } from '../../text/with-header';
import { Archive } from '../../zip';
import { openWorkbook, parseXml, RichText, type Style, type Workbook } from './workbook';

const MS_A_DAY = 86_400_000;
const MOST_COLUMNS = 16_384;

/** Days from each system's day 0 to 1970. The older counts a 29 February 1900 that never was. */
function epochSerial(serial: number, isFrom1904: boolean): number {
  return isFrom1904 ? 24_107 : serial < 60 ? 25_568 : 25_569;
}

function numberCell(text: string, style: Style | undefined, isFrom1904: boolean): Cell {
  const serial = Number(text);
  if (typeof style === 'object' && /^\d+$/.test(text))
    return [Tag.value, text.padStart(style.digits, '0')];
  if (typeof style !== 'string' || style === 'number' || !(Math.abs(serial) < 3e6))
    return [Tag.value, text];

  const ms = Math.round(serial * MS_A_DAY);
  if (style === 'span') return [Tag.value, durationText(BigInt(ms), 'ms')];
  if (style === 'clock' && serial >= 0 && serial < 1)
    return [Tag.string, timeText(BigInt(ms), 'ms').slice(11).replace('.000', '')];
  return [
    Tag.value,
    timeText(BigInt(ms - MS_A_DAY * epochSerial(serial, isFrom1904)), 'ms').replace(
      /(T00:00:00)?\.000$/,
      '',
    ),
  ];
}

function columnOf(reference: string): number {
  return (
    [...reference.replace(/\d+$/, '')].reduce(
      (sum, letter) => 26 * sum + letter.charCodeAt(0) - 64,
      0,
    ) - 1
  );
}

async function* sheetsOf(
  archive: Archive,
  book: Workbook,
  part: string,
  reading: Reading,
): AsyncGenerator<Sheet> {
  const [builder, rich] = [new SheetBuilder(), new RichText()];
  let cells: (Cell | undefined)[] = [];
  let [line, lastLine, at] = [0, 0, 0];
  let cell: Partial<Record<string, string>> = {};
  let [value, hasFormula] = ['', false];

  function finished(): Cell | undefined {
    const { t: type = 'n', s: style } = cell;
    if (type === 'inlineStr' || type === 'str') return [Tag.plain, rich.take() || value];
    if (value === '' && hasFormula)
      throw new Fault(
        `row ${line}, column ${at + 1}: its formula has no stored result; open the workbook in a spreadsheet, and save it`,
      );
    if (value === '') return undefined;

    if (type === 's') return [Tag.plain, book.strings[Number(value)] ?? ''];
    if (type === 'b') return [Tag.value, String(value === '1' || value === 'true')];
    return type === 'n'
      ? numberCell(value, book.styles[Number(style)], book.isFrom1904)
      : [Tag.plain, value];
  }

  const blocks = parseXml(
    archive.read(part, (share) => (reading.share = share)),
    {
      open(name, attributes) {
        rich.open(name);
        hasFormula ||= name === 'f';
        if (name === 'row') [line, at, cells] = [Number(attributes.r ?? line + 1), -1, []];
        if (name === 'c')
          [cell, at, value, hasFormula] = [
            attributes,
            attributes.r ? columnOf(attributes.r) : at + 1,
            '',
            false,
          ];
        if (name === 'mergeCell')
          reading.warn('The sheet has merged cells. Each value is in the first of them alone.');
      },
      close(name, text) {
        rich.close(name, text);
        if (name === 'v') value = text;
        if (name === 'c' && !(at >= 0 && at < MOST_COLUMNS && line <= 2 ** 20))
          throw new Fault(`the workbook is damaged (a cell at ${cell.r})`);

        const made = name === 'c' ? finished() : undefined;
        if (made?.[1]) cells[at] = made;
        if (name !== 'row' || cells.length === 0) return;

        // The file has nothing for an empty row.
        while (lastLine > 0 && ++lastLine < line) builder.add([], lastLine);
        builder.add(cells, (lastLine = line));
      },
    },
  );

  try {
    while (!(await blocks.next()).done) {
      if (builder.isFull) yield builder.take();
      await reading.job.pause();
    }
    yield builder.take();
  } finally {
    await blocks.return(undefined);
  }
}

export const readExcel: Importer = async function* (file, reading) {
  const start = await firstBytes(file);
  if (start.length === 0) throw new Fault('the file is empty');
  if (start.toString('hex', 0, 4) === 'd0cf11e0')
    throw new Fault('it is an old .xls workbook, or has a password; save it as .xlsx without one');

  const archive = await Archive.open(file);
  try {
    const book = await openWorkbook(archive, reading.job);
    const sheets = book.sheets.toSorted((a, b) => Number(a.isHidden) - Number(b.isHidden));
    const { part = '' } =
      sheets[
        reading.choose(
          sheets.map(({ name }) => name),
          'sheet',
        )
      ] ?? {};
    yield* withHeader(sheetsOf(archive, book, part, reading), 'row', reading);
  } finally {
    archive.close();
  }
};

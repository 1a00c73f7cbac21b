/** Rows of a CSV file or a spreadsheet, under their names and checked against them. */
import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { counted } from '../../../../protocol/quantities';
import type { Reading } from '../importer';
import { columnCalled, distinctNames } from '../rows';
import { findHeader, lacksFirstName, mostCommon, sampleRows, type Head } from './find-header';
import { cellText, isBlank, keepRows, rowTexts, Tag, type NamedSheet, type Sheet } from './sheet';

type Unit = NamedSheet['unit'];

interface Shape extends Pick<NamedSheet, 'columns' | 'hasEmptyText'> {
  firstLine: number;
  /** The fields that belong to a column. */
  from: number;
  to: number;
}

function givenHead(sheet: Sheet, line: number, unit: Unit): Head {
  if (line === 0) return { header: undefined, firstData: 0 };

  const row = sheet.lines.indexOf(line);
  if (row < 0 || isBlank(sheet, row))
    throw new Fault(`${unit} ${line} is empty or too far down to be the header`);
  return { header: { row, cells: rowTexts(sheet, row) }, firstData: row + 1 };
}

function detectedHead(sheet: Sheet, unit: Unit, { warn }: Reading): Head {
  const head = findHeader(sheet, unit === 'row');
  const top = head.header?.row ?? head.firstData;
  const [title, ...more] = sampleRows(sheet).filter(({ row }) => row < top);

  if (title) {
    const text = briefJson(title.cells.filter(Boolean).join(' '));
    warn(
      `Left out ${counted(1 + more.length, unit)} above the table, from ${text} on. If the names are there, give their ${unit} (--header).`,
    );
  }
  if (!head.header)
    warn(
      `${unit === 'row' ? 'Row' : 'Line'} ${sheet.lines[top]} looks like data, so the columns are numbered. If it has the names, say so (--header ${sheet.lines[top]}).`,
    );
  return head;
}

function shapeOf(sheet: Sheet, unit: Unit, reading: Reading): Shape {
  if (sampleRows(sheet).length === 0) throw new Fault('it has no rows');
  const given = reading.options.header;
  const { header, firstData } =
    given === undefined ? detectedHead(sheet, unit, reading) : givenHead(sheet, given, unit);
  reading.detect({ header: header ? sheet.lines[header.row] : 0 });

  const data = sampleRows(sheet, firstData);
  const usual = mostCommon(data.map(({ cells }) => cells.length));
  const labels =
    header && lacksFirstName(sheet, header, usual) ? ['', ...header.cells] : (header?.cells ?? []);

  // Columns at either edge with neither a name nor a value are no part of the table.
  const all = [labels, ...data.map(({ cells }) => cells)];
  const extent = Math.max(...all.map((cells) => cells.findLastIndex(Boolean) + 1));
  const from =
    header || unit === 'row'
      ? Math.min(
          ...all.filter((cells) => cells.some(Boolean)).map((cells) => cells.findIndex(Boolean)),
        )
      : 0;
  const to = unit === 'row' ? extent : header ? Math.min(extent, labels.length) : usual;

  const names = Array.from({ length: to - from }, (_, at) => {
    const label = labels[from + at]?.replace(at === 0 ? /^# +(?=.)/ : /^$/, '');
    return (
      label || (header && at === 0 && !labels.includes('index') ? 'index' : `column_${at + 1}`)
    );
  });
  const firstField = sheet.firsts[header?.row ?? 0] ?? 0;
  return {
    columns: distinctNames(names).map((name, at) => ({ name, at: from + at })),
    // A writer that quotes all text also quotes what is missing.
    hasEmptyText:
      names.length > 1 && sheet.tags.subarray(firstField, firstField + to).includes(Tag.plain),
    firstLine: header ? (sheet.lines[header.row] ?? 0) + 1 : (sheet.lines[firstData] ?? 0),
    from,
    to,
  };
}

function checkRow(
  sheet: Sheet,
  row: number,
  { from, to, columns }: Shape,
  unit: Unit,
  mayBeShort: boolean,
): void {
  const [first, width] = [sheet.firsts[row] as number, sheet.widths[row] as number];
  const fail = (at: number, problem: string): never => {
    const column = columns[at - from];
    throw new Fault(
      `${unit} ${sheet.lines[row]}, ${column ? columnCalled(column.name) : `column ${at + 1}`}: ${problem}`,
    );
  };

  for (let at = 0; at < width; at++)
    if (sheet.tags[first + at] === Tag.broken)
      fail(at, 'its opening quote is not closed where the field ends');
  if (width < to && !mayBeShort)
    fail(
      Math.max(from, width),
      `the line has ${counted(width, 'field')}, and the table has ${to}; short lines can be filled up (--pad-rows), or the table ended earlier (--last-line)`,
    );
  if (isBlank(sheet, row, 0, from) && isBlank(sheet, row, to)) return;

  const at = rowTexts(sheet, row).findIndex(
    (text, position) => text && (position < from || position >= to),
  );
  if (at >= 0)
    fail(
      at,
      `${briefJson(cellText(sheet, row, at))} lies outside the table's ${counted(to - from, 'column')}`,
    );
}

/** The usual case, in which no row needs a closer look. */
function isRegular(sheet: Sheet, { firstLine, from, to }: Shape): boolean {
  const { widths, lines, tags } = sheet;
  if (
    from > 0 ||
    (lines[0] ?? 0) < firstLine ||
    Buffer.from(tags.buffer, tags.byteOffset, tags.length).includes(Tag.broken)
  )
    return false;
  for (let row = 0; row < widths.length; row++)
    if (widths[row] !== to || isBlank(sheet, row, 0, to)) return false;
  return true;
}

export async function* withHeader(
  sheets: AsyncIterable<Sheet>,
  unit: Unit,
  reading: Reading,
): AsyncGenerator<NamedSheet> {
  const { lastLine = Infinity, emptyRows, padsRows = false } = reading.options;
  let shape: Shape | undefined;
  let [emptyCount, pendingEmpty, lastLabel] = [0, 0, ''];

  for await (const whole of sheets) {
    const ends = (whole.lines.at(-1) ?? 0) > lastLine;
    const cut = ends ? keepRows(whole, (row) => (whole.lines[row] as number) <= lastLine) : whole;
    const known = (shape ??= shapeOf(cut, unit, reading));

    const sheet =
      pendingEmpty === 0 && isRegular(cut, known)
        ? cut
        : keepRows(cut, (row) => {
            if ((cut.lines[row] as number) < known.firstLine) return false;
            if (!isBlank(cut, row)) {
              checkRow(cut, row, known, unit, padsRows || unit === 'row');
              [emptyCount, pendingEmpty] = [emptyCount + pendingEmpty, 0];
              return true;
            }

            const isRow =
              cut.widths[row] !== 1 || cut.tags[cut.firsts[row] as number] !== Tag.plain;
            if (isRow && emptyRows === undefined) pendingEmpty++;
            return isRow && emptyRows === 'keep';
          });

    const last = sheet.firsts.length - 1;
    if (last >= 0) lastLabel = `${sheet.lines[last]} ${rowTexts(sheet, last).find(Boolean)}`;
    yield { kind: 'sheet', sheet, unit, columns: known.columns, hasEmptyText: known.hasEmptyText };
    if (ends) break;
  }

  if (emptyCount > 0)
    reading.warn(
      `Left out ${counted(emptyCount, 'empty row')} within the table; they can be kept (--empty-rows keep).`,
    );
  const [, line] = /^(\d+) (grand )?(totals?|sum|summe|gesamt):?$/i.exec(lastLabel) ?? [];
  if (line)
    reading.warn(
      `The last ${unit}, ${line}, looks like a row of totals. The table can end before it (--last-line ${Number(line) - 1}).`,
    );
}

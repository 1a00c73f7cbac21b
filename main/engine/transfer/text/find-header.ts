/** Finds the row that has the names, below whatever titles and notes stand above it. */
import { isBlank, rowTexts, Tag, type Sheet } from './sheet';

const SAMPLE_ROWS = 200;

export interface SampleRow {
  /** Its position in the sheet. */
  row: number;
  cells: string[];
}

export interface Head {
  header: SampleRow | undefined;
  /** The position of the first row that may hold data. */
  firstData: number;
}

export function sampleRows(sheet: Sheet, from = 0): SampleRow[] {
  const rows: SampleRow[] = [];
  for (let row = from; row < sheet.firsts.length && rows.length < SAMPLE_ROWS; row++)
    if (!isBlank(sheet, row)) rows.push({ row, cells: rowTexts(sheet, row) });
  return rows;
}

/** Whether it passes for a number, a date or a boolean. */
export function looksTyped(text: string): boolean {
  return /^[+-]?[.,]?\d[\d.,:/ T+Z-]*(e[+-]?\d+)?$|^(true|false)$/i.test(text);
}

export function mostCommon(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort(([a, ofA], [b, ofB]) => ofB - ofA || b - a)[0]?.[0] ?? 0;
}

function filled({ cells }: SampleRow): number {
  return cells.filter(Boolean).length;
}

function isAllText({ cells }: SampleRow): boolean {
  return !cells.some(looksTyped);
}

function standsOverValues({ cells }: SampleRow, below: SampleRow[]): boolean {
  return cells.some((name, at) => {
    const values = below.map((row) => row.cells[at] ?? '').filter(Boolean);
    const isName =
      name === ''
        ? at === 0 && values.length === below.length
        : !looksTyped(name) && !/^(na|nan|n\/a|null)$/i.test(name);
    return isName && values.length > 0 && values.filter(looksTyped).length > values.length / 2;
  });
}

/** R writes no field above its row names. */
export function lacksFirstName(sheet: Sheet, { row, cells }: SampleRow, width: number): boolean {
  const first = sheet.firsts[row] ?? 0;
  return (
    cells.length === width - 1 &&
    sheet.tags.subarray(first, first + width).every((tag) => tag === Tag.quoted)
  );
}

/** `isRagged` is for a spreadsheet, whose rows end with their last value. */
export function findHeader(sheet: Sheet, isRagged: boolean): Head {
  const rows = sampleRows(sheet);
  const width = isRagged ? 0 : mostCommon(rows.map(({ cells }) => cells.length));
  const usual = rows.map(filled).sort((a, b) => a - b)[Math.floor(rows.length / 2)] ?? 0;

  const isWide = (row: SampleRow): boolean =>
    row.cells.length >= width ||
    lacksFirstName(sheet, row, width) ||
    (row.cells.length === width - 1 && usual < width);
  const isComment = ({ cells }: SampleRow, at: number): boolean =>
    /^#/.test(cells[0] ?? '') &&
    !/^#/.test(rows.at(-1)?.cells[0] ?? '') &&
    isAllText(rows[at + 1] ?? { row: 0, cells: ['0'] });
  const isFull = (row: SampleRow): boolean =>
    filled(row) >= usual ||
    (filled(row) === usual - 1 &&
      (row.cells[0] === '' || lacksFirstName(sheet, row, width)) &&
      row.cells.slice(1).every(Boolean));

  let at = Math.max(
    0,
    rows.findIndex((row, position) => isWide(row) && isFull(row) && !isComment(row, position)),
  );
  // Where the data is sparse, a note or a row of group names may be as full as a row of it.
  const firstTyped = rows.findIndex((row, position) => position > at && !isAllText(row));
  for (let next = at + 1; next < Math.min(firstTyped, at + 10); next++) {
    const [own, other] = [rows[at], rows[next]] as [SampleRow, SampleRow];
    if (
      filled(other) > filled(own) + Number(own.cells[0] === '') &&
      (isRagged || other.cells.length === width)
    )
      at = next;
  }

  const [above, candidate, below] = [rows[at - 1], rows[at], rows.slice(at + 1)];
  if (!candidate) return { header: undefined, firstData: 0 };
  if (isAllText(candidate) || standsOverValues(candidate, below))
    return { header: candidate, firstData: candidate.row + 1 };

  const isNamed = above && isAllText(above) && filled(above) > usual / 2;
  return { header: isNamed ? above : undefined, firstData: candidate.row };
}

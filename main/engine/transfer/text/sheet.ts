/** Cells as text, from a format that gives its columns no types. */

/** What the source says of a cell. The first three are those of native/src/text/csv.rs. */
export const Tag = {
  plain: 0,
  quoted: 1,
  /** Its quotes do not close, or text follows them. */
  broken: 2,
  /** Text for certain, and so never a number. */
  string: 3,
  /** A number, boolean or time in its standard spelling. */
  value: 4,
  absent: 5,
} as const;

export type Tag = (typeof Tag)[keyof typeof Tag];

/** Field `f` runs from `bounds[f]` to `bounds[f + 1]`. */
export interface Sheet {
  bytes: Buffer;
  bounds: Uint32Array;
  tags: Uint8Array;
  /** For each row: its first field, how many it has, and its number in the source. */
  firsts: Uint32Array;
  widths: Uint32Array;
  lines: Float64Array;
}

export interface NamedSheet {
  kind: 'sheet';
  sheet: Sheet;
  /** `at` is the position of a column's field in each row. */
  columns: { name: string; at: number }[];
  /** What `lines` counts. */
  unit: 'line' | 'row';
  /** Whether `""` is empty text, and not a gap. */
  hasEmptyText?: boolean;
  separator?: string;
}

export function cellText(
  { bytes, bounds, firsts, widths }: Sheet,
  row: number,
  at: number,
): string {
  const field = (firsts[row] ?? 0) + at;
  return at < (widths[row] ?? 0) ? bytes.toString('utf8', bounds[field], bounds[field + 1]) : '';
}

export function rowTexts(sheet: Sheet, row: number): string[] {
  return Array.from({ length: sheet.widths[row] ?? 0 }, (_, at) => cellText(sheet, row, at).trim());
}

/** Whether these fields of a row hold nothing but spaces. */
export function isBlank(
  { bytes, bounds, firsts, widths }: Sheet,
  row: number,
  from = 0,
  to = Infinity,
): boolean {
  const first = firsts[row] as number;
  const width = widths[row] as number;
  const end = bounds[first + Math.min(to, width)] as number;
  for (let at = bounds[first + Math.min(from, width)] as number; at < end; at++)
    if (bytes[at] !== 32) return false;
  return true;
}

export function keepRows(sheet: Sheet, keeps: (row: number) => boolean): Sheet {
  const kept = new Uint8Array(sheet.firsts.length).map((_, row) => Number(keeps(row)));
  if (!kept.includes(0)) return sheet;

  const isKept = (_: number, row: number): boolean => kept[row] === 1;
  const { firsts, widths, lines } = sheet;
  return {
    ...sheet,
    firsts: firsts.filter(isKept),
    widths: widths.filter(isKept),
    lines: lines.filter(isKept),
  };
}

export type Cell = [tag: Tag, text: string];

export class SheetBuilder {
  private texts: string[] = [];
  private bounds = [0];
  private tags: number[] = [];
  private firsts: number[] = [];
  private widths: number[] = [];
  private lines: number[] = [];

  get isFull(): boolean {
    return this.tags.length >= 2 ** 17 || (this.bounds.at(-1) ?? 0) >= 2 ** 23;
  }

  add(cells: (Cell | undefined)[], line: number): void {
    this.firsts.push(this.tags.length);
    this.widths.push(cells.length);
    this.lines.push(line);

    let end = this.bounds.at(-1) ?? 0;
    for (const cell of cells) {
      const text = cell?.[1].toWellFormed() ?? '';
      this.tags.push(cell?.[0] ?? Tag.absent);
      this.texts.push(text);
      this.bounds.push((end += Buffer.byteLength(text)));
    }
  }

  /** The rows since the last call. */
  take(): Sheet {
    const sheet = {
      bytes: Buffer.from(this.texts.join('')),
      bounds: Uint32Array.from(this.bounds),
      tags: Uint8Array.from(this.tags),
      firsts: Uint32Array.from(this.firsts),
      widths: Uint32Array.from(this.widths),
      lines: Float64Array.from(this.lines),
    };
    Object.assign(this, new SheetBuilder());
    return sheet;
  }
}

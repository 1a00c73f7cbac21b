import type { Column } from '../../protocol/column';
import type { Strip } from './blocks';
import type { Format } from './formats';
import { widthFor } from './metrics';

const MIN_CHARACTERS = 6;
const MAX_CHARACTERS = 44;
const MAX_BINARY_CHARACTERS = 66;
const MAX_COLUMNS_KEPT = 5000;

export function typeText({ label, unit }: Column): string {
  return unit ? `${label} · ${unit}` : label;
}

/**
 * What the grid has learnt of its columns, so that headers and widths hold still while new rows
 * load. A width only grows, to fit the longest value seen.
 */
export class ColumnMemory {
  private readonly known = new Map<number, { header?: Column; format: Format; width: number }>();
  /** The guess for a column not seen yet, which in an array is like its neighbours. */
  private typical = widthFor(10);

  learn(column: number, format: Format, { header, looks }: Strip): void {
    const heading = header
      ? Math.max(header.name.length + 1, typeText(header).length * 0.85 + 2)
      : 0;
    const longest = Math.max(MIN_CHARACTERS, heading, ...looks.map(({ text }) => text.length));
    const limit = format.kind === 'binary' ? MAX_BINARY_CHARACTERS : MAX_CHARACTERS;

    const before = this.known.get(column);
    const width = Math.max(
      widthFor(Math.min(longest, limit)),
      before?.format === format ? before.width : 0,
    );

    if (!before) this.typical = width;
    if (this.known.size >= MAX_COLUMNS_KEPT) this.known.clear();
    this.known.set(column, { header: header ?? before?.header, format, width });
  }

  header(column: number): Column | undefined {
    return this.known.get(column)?.header;
  }

  width(column: number): number {
    return this.known.get(column)?.width ?? this.typical;
  }
}

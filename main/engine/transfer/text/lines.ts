/** An extract as lines of text. */
import { cellValue } from '../../../../protocol/cell';
import type { Value } from '../../../../protocol/value';
import { slices } from '../../tables/spans';
import type { Writing } from '../exporter';
import type { Extract, ExtractColumn } from '../extract';
import { columnCalled } from '../rows';

const CELLS_AT_ONCE = 2 ** 16;

/** A reader tells floats from integers by their point. */
export function withPoint(float: string): string {
  return /^-?\d+$/.test(float) ? `${float}.0` : float;
}

/** What a format without types cannot say of the columns. */
export function warnOfLosses({ columns }: Extract, format: string, { warn }: Writing): void {
  for (const { name, unit, categories, type } of columns) {
    const say = (what: string): void =>
      warn(`The ${columnCalled(name)} ${what}, which ${format} has no place for.`);
    if (unit) say(`loses its unit, ${unit}`);
    if (categories) say('keeps its labels but not its list of categories');
    if (type.kind === 'time' && type.zone && !/^(UTC|[+-])/.test(type.zone))
      say(`keeps its offsets but not the name of its zone, ${type.zone}`);
  }
}

/** A value that many rows share is written out once. */
export async function* linesOf(
  extract: Extract,
  { job }: Writing,
  field: (value: Value, column: ExtractColumn, at: number) => string,
  line: (fields: string[]) => string,
): AsyncGenerator<string> {
  const { columns, rowCount: total } = extract;
  let done = 0;
  for await (const { count, strips } of extract.batches()) {
    const readers = strips.map(({ vector, codes }, at) => {
      const column = columns[at] as ExtractColumn;
      const text = (row: number): string => field(cellValue(column.type, vector, row), column, at);
      const known: string[] = [];
      return codes
        ? (row: number) => (known[codes[row] as number] ??= text(codes[row] as number))
        : text;
    });

    for (const { start, count: size } of slices(
      { start: 0, count },
      Math.ceil(CELLS_AT_ONCE / columns.length),
    )) {
      let text = '';
      for (let row = start; row < start + size; row++)
        text += line(readers.map((read) => read(row)));
      yield text;
      done += size;
      await job.pause(() => ({ done, total, unit: 'rows' }));
    }
  }
}

import { printable, type Terminal } from './terminal';

/** Widths come from this many rows, so that output starts at once. A wider cell later is not cut. */
const ROWS_TO_MEASURE = 1000;
const WIDEST_PADDING = 60;

export interface TextTable {
  add(cells: string[]): Promise<void>;
  end(): Promise<void>;
}

/** Prints rows in aligned columns. */
export function textTable(terminal: Terminal, alignRight: boolean[]): TextTable {
  const widths: number[] = [];
  let waiting: string[][] | undefined = [];

  const print = (cells: string[]): Promise<void> => {
    const padded = cells.map((cell, at) => {
      if (alignRight[at]) return cell.padStart(widths[at] ?? 0);
      return at === cells.length - 1 ? cell : cell.padEnd(widths[at] ?? 0);
    });
    return terminal.print(padded.join('  '));
  };

  const end = async (): Promise<void> => {
    const rows = waiting ?? [];
    waiting = undefined;
    for (const cells of rows) await print(cells);
  };

  const add = (given: string[]): Promise<void> => {
    const cells = given.map(printable);
    if (!waiting) return print(cells);

    cells.forEach(
      (cell, at) => (widths[at] = Math.max(widths[at] ?? 0, Math.min(cell.length, WIDEST_PADDING))),
    );
    return waiting.push(cells) * Math.ceil(cells.length / 100) < ROWS_TO_MEASURE
      ? Promise.resolve()
      : end();
  };

  return { add, end };
}

import type { Column } from '../../protocol/column';
import { Fault } from '../../protocol/fault';
import type { Block, View } from '../../protocol/view';
import { ask } from '../engine/connection';
import type { PageCache, PageRequest } from '../engine/page-cache';
import { clamp } from '../scrolling/clamp';
import type { Format } from './formats';
import { faultLook, vectorLooks, type Look } from './looks';

const BLOCK_ROWS = 64;
const BLOCK_COLUMNS = 16;

export const BLOCKS_KEPT = 96;

export interface Cell extends Look {
  edited: boolean;
  /** Of an earlier revision or plane, and shown only until the present value arrives. */
  stale: boolean;
}

/** The part of one column that a block holds. */
export interface Strip {
  header?: Column;
  looks: Look[];
  cell: (row: number) => Cell | undefined;
}

/** A view's values, as far as they have been read. */
export class Blocks {
  private readonly revision: string;

  constructor(
    readonly cache: PageCache<Block>,
    private readonly document: string,
    private readonly view: View,
    revision: string,
    private readonly rowCount: number,
  ) {
    // Moving a slider is like an edit: the old plane bridges the wait for the new one.
    this.revision = `${revision} ${JSON.stringify([view.plane?.at, view.with, view.selection])}`;
  }

  request(row: number, column: number): PageRequest<Block> {
    const { document, view } = this;
    const start = row - (row % BLOCK_ROWS);
    // The last block of a running filter is read again as it grows.
    const count =
      view.selection === undefined && this.rowCount > 0
        ? BLOCK_ROWS
        : clamp(this.rowCount - start, 0, BLOCK_ROWS);
    const [rows, revision] = [{ start, count }, `${this.revision} ${count}`];
    const columns = { start: column - (column % BLOCK_COLUMNS), count: BLOCK_COLUMNS };

    return {
      key: `${rows.start} ${columns.start}`,
      revision,
      load: (signal) => ask('readBlock', { document, view, rows, columns }, { signal }),
    };
  }

  strip(row: number, column: number, format: Format): Strip | undefined {
    const { key, revision } = this.request(row, column);
    const page = this.cache.get(key, revision);
    if (!page) return undefined;

    const stale = !page.revision.startsWith(`${this.revision} `);
    const header = page.content?.columns[column % BLOCK_COLUMNS];
    const vector = page.content?.vectors[column % BLOCK_COLUMNS];
    const fault = page.fault ?? (vector?.error && Fault.revive(vector.error));
    if (fault) {
      const look = faultLook(fault);
      return { header, looks: [look], cell: () => ({ ...look, edited: false, stale }) };
    }
    if (!header || !vector) return undefined;

    const looks = vectorLooks(vector, header.type, format);
    const edits = page.content?.edited.filter((edit) => edit.column === column) ?? [];
    const cell = (at: number): Cell | undefined => {
      const look = looks[at % BLOCK_ROWS];
      return look && { ...look, edited: edits.some((edit) => edit.row === at), stale };
    };
    return { header, looks, cell };
  }

  /** A row's number in its table. In a selection, that is known once `column` has been read. */
  rowNumber(row: number, column: number): number | undefined {
    const { key, revision } = this.request(row, column);
    const numbers = this.cache.get(key, revision)?.content?.rowNumbers;
    return numbers
      ? numbers[row % BLOCK_ROWS]
      : this.view.selection === undefined
        ? row
        : undefined;
  }

  /** The cells of a column, from `first` on. */
  cells(first: number, count: number, column: number, format: Format): (Cell | undefined)[] {
    let strip: Strip | undefined;
    return Array.from({ length: count }, (_, offset) => {
      const row = first + offset;
      if (offset === 0 || row % BLOCK_ROWS === 0) strip = this.strip(row, column, format);
      return strip?.cell(row);
    });
  }

  /** Reads the given rows of the columns, and stops reading everything else. */
  want(ranges: [first: number, last: number][], columns: number[]): void {
    const requests = ranges.flatMap(([first, last]) => {
      const start = first - (first % BLOCK_ROWS);
      const length = Math.floor((last - start) / BLOCK_ROWS) + 1;
      const rows = Array.from({ length }, (_, index) => start + index * BLOCK_ROWS);
      return rows.flatMap((row) => columns.map((column) => this.request(row, column)));
    });
    this.cache.want(requests);
  }
}

import type { Span } from '../../../../protocol/view';
import { slices } from '../../tables/spans';

/** A change of a table's rows: blank ones are put in at `first`, or some from there on are taken out. */
export class Splice {
  private constructor(
    readonly oldCount: number,
    readonly newCount: number,
    readonly first: number,
    /** A bit for each row from `first` on, set where it goes. Without, a whole range goes. */
    private readonly doomed?: Uint8Array,
  ) {}

  static inserting(oldCount: number, { start, count }: Span): Splice {
    return new Splice(oldCount, oldCount + count, start);
  }

  static deleting(oldCount: number, { start, count }: Span): Splice {
    return new Splice(oldCount, oldCount - count, start);
  }

  /** The rows rise. */
  static deletingListed(oldCount: number, batches: Iterable<Float64Array>): Splice {
    const doomed = new Uint8Array(Math.ceil(oldCount / 8));
    let [first, count] = [oldCount, 0];

    for (const rows of batches) {
      for (const row of rows) {
        if (count++ === 0) first = row;
        const byte = Math.floor((row - first) / 8);
        doomed[byte] = (doomed[byte] ?? 0) | (1 << ((row - first) % 8));
      }
    }
    return new Splice(oldCount, oldCount - count, first, doomed);
  }

  get inserted(): number {
    return Math.max(0, this.newCount - this.oldCount);
  }

  /** The new rows in order, in pieces made from at most `size` old or blank ones. */
  *pieces(size: number, { fromFirst = false } = {}): Generator<Piece> {
    const { oldCount, newCount, first, inserted, doomed } = this;
    const whole = (rows: Span, to: number): Piece => ({
      rows,
      to,
      count: rows.count,
      runs: [{ start: 0, count: rows.count }],
    });

    if (!fromFirst)
      for (const rows of slices({ start: 0, count: first }, size)) yield whole(rows, rows.start);
    for (const { start, count } of slices({ start: first, count: inserted }, size))
      yield { to: start, count, runs: [] };

    let to = first + inserted;
    const start = doomed || inserted ? first : first + oldCount - newCount;
    for (const rows of slices({ start, count: oldCount - start }, size)) {
      const runs = doomed && this.survivors(rows, doomed);
      const count = runs?.reduce((sum, run) => sum + run.count, 0) ?? rows.count;
      if (count > 0) yield runs ? { rows, to, count, runs } : whole(rows, to);
      to += count;
    }
  }

  private survivors(rows: Span, doomed: Uint8Array): Span[] {
    const runs: Span[] = [];
    let run: Span | undefined;
    for (let row = 0; row < rows.count; row++) {
      const offset = rows.start + row - this.first;
      if ((doomed[Math.floor(offset / 8)] ?? 0) & (1 << (offset % 8))) run = undefined;
      else if (run) run.count++;
      else runs.push((run = { start: row, count: 1 }));
    }
    return runs;
  }
}

/** `count` new rows from `to` on: the `runs` within the old `rows`, or without those, blank ones. */
export interface Piece {
  to: number;
  count: number;
  rows?: Span;
  runs: Span[];
}

/** For each row of a piece, its position among the old rows that were read, or -1 for a blank. */
export function positionsOf({ count, runs }: Piece): Int32Array {
  const positions = new Int32Array(count).fill(-1);
  let to = 0;
  for (const run of runs)
    for (let row = 0; row < run.count; row++) positions[to++] = run.start + row;
  return positions;
}

import type { Span } from '../../../../protocol/view';

/** Some rows of a table: a span, or a rising list of row numbers. */
export type Rows = Span | Float64Array;

/** Reading this many unwanted rows costs about as much as another read. */
const GAP_TO_READ_THROUGH = 256;
const LONGEST_SPAN = 65_536;

export function sizeOf(rows: Rows): number {
  return rows instanceof Float64Array ? rows.length : rows.count;
}

export function rowAt(rows: Rows, offset: number): number {
  return rows instanceof Float64Array ? (rows[offset] ?? NaN) : rows.start + offset;
}

/** The rows at these offsets among `rows`. */
export function rowsAt(rows: Rows, offsets: ArrayLike<number>): Float64Array {
  const chosen = new Float64Array(offsets.length);
  for (let at = 0; at < chosen.length; at++) chosen[at] = rowAt(rows, offsets[at] ?? 0);
  return chosen;
}

export function listed(rows: Rows): Float64Array {
  if (rows instanceof Float64Array) return rows;

  const [list, { start }] = [new Float64Array(rows.count), rows];
  for (let at = 0; at < list.length; at++) list[at] = start + at;
  return list;
}

/** Spans that are worth one read each, with the listed rows that lie in them. */
export function* clusters(rows: Float64Array): Generator<[Span, Float64Array]> {
  for (let first = 0, last = 0; first < rows.length; first = ++last) {
    const start = rowAt(rows, first);
    const isNear = (next: number): boolean =>
      next - rowAt(rows, last) <= GAP_TO_READ_THROUGH && next - start < LONGEST_SPAN;

    while (isNear(rowAt(rows, last + 1))) last++;
    yield [{ start, count: rowAt(rows, last) - start + 1 }, rows.subarray(first, last + 1)];
  }
}

/** `span` in pieces that end at multiples of `size`, where chunks do. */
export function* alignedSlices({ start, count }: Span, size: number): Generator<Span> {
  for (let first = start; first < start + count;) {
    const end = Math.min(start + count, first - (first % size) + size);
    yield { start: first, count: end - first };
    first = end;
  }
}

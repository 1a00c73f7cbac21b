import type { Vector } from '../../../../protocol/column';
import type { Span } from '../../../../protocol/view';
import { readSpan, type LogicalArray } from './logical-array';
import { blankLike } from './pick';

/** Reading this many unwanted entries costs about as much as another read. */
const GAP_TO_READ_THROUGH = 256;
export const ENTRIES_A_READ = 65_536;

function spansCovering(positions: number[]): Span[] {
  const spans: Span[] = [];
  for (const position of positions.toSorted((a, b) => a - b)) {
    const last = spans.at(-1);
    const isNear = last && position - last.start < last.count + GAP_TO_READ_THROUGH;
    if (isNear && last.count < ENTRIES_A_READ) last.count = position - last.start + 1;
    else spans.push({ start: position, count: 1 });
  }
  return spans;
}

/** The entries at `positions` of a list that may be too long to read whole. `null` is missing. */
export async function lookUp(list: LogicalArray, positions: (number | null)[]): Promise<Vector> {
  const rowsOf = new Map<number, number[]>();
  positions.forEach((position, row) => {
    if (position === null) return;
    if (!rowsOf.get(position)?.push(row)) rowsOf.set(position, [row]);
  });

  let values: Vector['values'] | undefined;
  const missing = new Uint8Array(positions.length).fill(1);
  for (const { start, count } of spansCovering([...rowsOf.keys()])) {
    const entries = await readSpan(list, start, count);
    const slots: Record<number, unknown> = (values ??= blankLike(entries.values, positions.length));

    for (let at = 0; at < count; at++) {
      for (const row of rowsOf.get(start + at) ?? []) {
        slots[row] = entries.values[at];
        missing[row] = entries.missing?.[at] ?? 0;
      }
    }
  }
  return { values: values ?? positions.map(() => null), missing };
}

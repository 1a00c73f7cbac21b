import { elementCount } from './data-type';
import type { Selection } from './source';
import type { Elements } from './values/elements';

export const BYTES_AT_ONCE = 4 * 2 ** 20;

/** How many rows of `rowSize` bytes to take at once: whole chunks, where they are not too large. */
export function rowsAtOnce(rowSize: number, chunkRows = 1): number {
  const rows = Math.max(1, Math.floor(BYTES_AT_ONCE / Math.max(1, rowSize)));
  return chunkRows * rowSize > 16 * BYTES_AT_ONCE ? rows : Math.ceil(rows / chunkRows) * chunkRows;
}

/** All of an array in blocks of a few megabytes, which cut through no chunk. */
export function* blocksOf(
  shape: number[],
  size: number,
  chunks: number[] | null,
): Generator<Selection> {
  const steps = shape.map((side, axis) => Math.min(side, chunks?.[axis] ?? 1));
  if (shape.includes(0)) return;

  for (let axis = shape.length - 1; axis >= 0; axis--) {
    const times = Math.max(1, Math.floor(BYTES_AT_ONCE / (elementCount(steps) * size)));
    steps[axis] = Math.min(shape[axis] ?? 1, (steps[axis] ?? 1) * times);
  }

  function* from(start: number[]): Generator<Selection> {
    const axis = start.length;
    if (axis === shape.length) {
      yield {
        start,
        count: start.map((first, at) => Math.min(steps[at] ?? 1, (shape[at] ?? 0) - first)),
      };
      return;
    }
    for (let first = 0; first < (shape[axis] ?? 0); first += steps[axis] ?? 1)
      yield* from([...start, first]);
  }
  yield* from([]);
}

/** `block` in two along its first axis of more than one step, with about `most` elements in the first part. */
function split({ start, count }: Selection, most: number): [Selection, Selection] {
  const axis = count.findIndex((side) => side > 1);
  const steps = Math.max(1, Math.floor(most / elementCount(count.slice(axis + 1))));
  return [
    { start, count: count.with(axis, steps) },
    {
      start: start.with(axis, (start[axis] ?? 0) + steps),
      count: count.with(axis, (count[axis] ?? 0) - steps),
    },
  ];
}

/** For elements of variable length, whose size is known only once they are read: each read sizes the next. */
export async function* measuredBlocks(
  blocks: Iterable<Selection>,
  read: (block: Selection) => Promise<Elements>,
): AsyncGenerator<[Selection, Elements]> {
  let most = 4;
  for (const whole of blocks) {
    const waiting = [whole];
    for (let block = waiting.pop(); block; block = waiting.pop()) {
      const count = elementCount(block.count);
      if (count > most) {
        waiting.push(...split(block, most).reverse());
        continue;
      }

      const elements = await read(block);
      const size = 8 * elements.bytes.length + elements.heap.length;
      most = Math.max(1, Math.min(8 * most, Math.floor((BYTES_AT_ONCE * count) / size)));
      yield [block, elements];
    }
  }
}

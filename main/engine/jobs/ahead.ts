import { availableParallelism } from 'node:os';

/** Enough batches under way that no core waits for the next. */
export const BATCHES_AHEAD = 2 * availableParallelism() + 2;

/** The results in order, with `width` of them being worked on at a time. */
export async function* ahead<Item, Result>(
  items: Iterable<Item> | AsyncIterable<Item>,
  width: number,
  work: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const running: Promise<Result>[] = [];
  for await (const item of items) {
    const result = work(item);
    // A failure is thrown in its turn, or not at all if the reader has left by then.
    result.catch(() => undefined);
    if (running.push(result) >= width) yield await (running.shift() as Promise<Result>);
  }
  for (const result of running) yield await result;
}

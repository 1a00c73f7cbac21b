import type { Span } from '../../../protocol/view';

/** The part of `span` that lies among the first `total`. */
export function clip({ start, count }: Span, total: number): Span {
  return { start: Math.min(start, total), count: Math.max(0, Math.min(count, total - start)) };
}

export function positionsIn({ start, count }: Span): number[] {
  return Array.from({ length: count }, (_, offset) => start + offset);
}

/** `span`, in pieces of at most `size`. */
export function* slices({ start, count }: Span, size: number): Generator<Span> {
  for (let done = 0; done < count; done += size) {
    yield { start: start + done, count: Math.min(size, count - done) };
  }
}

import { addon, native } from './native/addon';

/** A part of a record: where it lies in the source, where in the target, and its size. */
export type Move = [from: number, to: number, size: number];

export interface Records {
  bytes: Buffer;
  size: number;
}

/** Copies the same parts out of every record of `source` into its twin in `target`. */
export function copyParts(source: Records, target: Records, moves: Move[]): void {
  const joined: Move[] = [];
  for (const [from, to, size] of moves) {
    const last = joined.at(-1);
    if (last && last[0] + last[2] === from && last[1] + last[2] === to) last[2] += size;
    else joined.push([from, to, size]);
  }

  if (source.bytes.length === 0 || joined.length === 0) return;
  const list = Uint32Array.from(joined.flat());
  native(() => addon().copyParts(source.bytes, source.size, target.bytes, target.size, list));
}

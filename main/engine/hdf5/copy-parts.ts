import { addon, native, tryAddon } from './native/addon';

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

/** Copies piece `r` of `source`, from `starts[r]` to `ends[r]`, into `target` at `places[r]`. */
export function copyPieces(
  source: Uint8Array,
  starts: Uint32Array,
  ends: Uint32Array,
  target: Buffer,
  places: Uint32Array,
): void {
  const module = tryAddon();
  if (source.length === 0 || target.length === 0 || starts.length === 0) return;
  if (typeof module !== 'string')
    return native(() => module.copyPieces(source, starts, ends, target, places));

  // An export also works in safe mode.
  starts.forEach((start, at) => target.set(source.subarray(start, ends[at]), places[at]));
}

import type { Value } from '../../../../protocol/value';
import { parseNativeJson } from '../native/json';

/** A reference's part in the heap. */
export interface Target {
  path?: string | null;
  address?: number | null;
  /** `rank` coordinates a point; a block is its first and its last point. */
  region?: {
    kind: 'points' | 'blocks' | 'all' | 'none';
    rank: number;
    coordinates: number[];
  } | null;
  attribute?: string | null;
  file?: string | null;
}

function regionText({ kind, rank, coordinates }: NonNullable<Target['region']>): string {
  if (kind === 'all' || kind === 'none') return kind;

  const items: string[] = [];
  for (let at = 0; at < coordinates.length; at += kind === 'points' ? rank : 2 * rank) {
    const first = coordinates.slice(at, at + rank);
    const range = (start: number, axis: number): string =>
      `${start}:${(coordinates[at + rank + axis] ?? start) + 1}`;
    items.push(kind === 'points' ? `(${first.join(',')})` : `[${first.map(range).join(',')}]`);
  }
  return items.join(' ');
}

/** A reference that leads nowhere is told in words, so that it does not pass for a null one. */
export function decodeReference(part: Buffer): Value {
  const { path, region, attribute, file } = parseNativeJson<Target>(part.toString('utf8'));
  if (!path) return file ? `<reference into ${file}>` : '<broken reference>';

  return {
    path,
    ...(region && { selection: regionText(region) }),
    ...(attribute && { attribute }),
  };
}

import { Fault } from '../../../../protocol/fault';
import { briefJson } from '../../../../protocol/json';
import { normalPath } from '../../../../protocol/path';
import type { Input, Value } from '../../../../protocol/value';
import { parseNativeJson, toNativeJson } from '../native/json';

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

export function targetIn(part: Buffer): Target {
  return parseNativeJson(part.toString('utf8'));
}

export function partFor(target: Target): Buffer {
  return Buffer.from(toNativeJson(target));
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
  const { path, region, attribute, file } = targetIn(part);
  if (!path) return file ? `<reference into ${file}>` : '<broken reference>';

  return {
    path,
    ...(region && { selection: regionText(region) }),
    ...(attribute && { attribute }),
  };
}

function parseRegion(text: string): Target['region'] {
  if (text === 'all' || text === 'none') return { kind: text, rank: 0, coordinates: [] };

  const isPoints = text.startsWith('(');
  const form = isPoints ? /^\(\d+(,\d+)*\)$/ : /^\[\d+:\d+(,\d+:\d+)*\]$/;
  const items = text.split(' ');
  const rank = items[0]?.split(',').length ?? 0;
  if (!items.every((item) => form.test(item) && item.split(',').length === rank)) {
    throw new Fault(`${briefJson(text)} is not a region such as [0:2,3:5] or (1,2) (3,4)`);
  }

  const coordinates = items.flatMap((item) => {
    const numbers = item.slice(1, -1).split(/[,:]/).map(Number);
    const every = (first: number): number[] => numbers.filter((_, at) => at % 2 === first);
    return isPoints ? numbers : [...every(0), ...every(1).map((end) => end - 1)];
  });
  return { kind: isPoints ? 'points' : 'blocks', rank, coordinates };
}

/** The reverse of `decodeReference`, as JSON has it: a path, or an object with `path`. */
export function encodeReference(input: Input): Buffer {
  const fields = input instanceof Map ? input : new Map([['path', input]]);
  const [path, selection, attribute] = ['path', 'selection', 'attribute'].map((key) =>
    fields.get(key),
  );
  if (typeof path !== 'string' || !path.startsWith('/') || fields.has('file')) {
    throw new Fault(`${briefJson(input)} is not the path of an object in this file`);
  }

  return partFor({
    path: normalPath(path),
    region: typeof selection === 'string' ? parseRegion(selection) : null,
    attribute: typeof attribute === 'string' ? attribute : null,
  });
}

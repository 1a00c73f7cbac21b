/** The scan kernel, which reads stored bytes on all cores. What it cannot read has no `Lane`. */

import { hasSlots, isIeee, type DataType } from './data-type';
import type { Dataset } from './dataset';
import { addon, native, type Course, type Field, type Scan, type Track } from './native/addon';

export type { Scan };

/** A contiguous dataset is read in pieces that stay in the processor's cache. */
const CONTIGUOUS_PIECE = 256 * 1024;
/** Past this, most of what is read lies between the wanted values. */
const WIDEST_CONTIGUOUS_ROW = 16 * 1024;
/** Every thread holds one decoded chunk of each dataset. */
const LARGEST_CHUNK = 64 * 2 ** 20;
const BYTES_A_BATCH = 8 * 2 ** 20;

/** One part of the elements along one axis of a dataset. */
export interface Line {
  dataset: Dataset;
  axis: number;
  /** A position on every axis; that of `axis` is ignored. */
  at: number[];
  type: DataType;
  /** From the start of an element. */
  offset: number;
}

/** How the kernel takes a value. Numbers have keys, as native/src/scan/field.rs defines them. */
export type KeyClass = 'signed' | 'signedWithGap' | 'unsigned' | 'float';

/** `field` is a position among the scan's lanes. Ranges are of keys, and hold both their ends. */
export type Plan =
  | { all: Plan[] }
  | { not: Plan }
  | { within: { field: number; ranges: [string, string][] } }
  | { among: { field: number; padding: string; texts: number[][] } };

/** A line that the kernel can read. It remembers the least and the most of each chunk. */
export interface Lane {
  field: Field;
  rowsAPiece: number;
  /** The bytes from one row to the next. */
  stride: number;
}

interface Known {
  tracks: Map<string, Promise<Track | null>>;
  lanes: Map<string, Lane>;
}

const known = new WeakMap<Dataset, Known>();

/** `undefined` for a type that is not a number of the processor's own kinds. */
export function keyClassOf(type: DataType): KeyClass | undefined {
  if (type.class === 'float') return isIeee(type) && type.size >= 4 ? 'float' : undefined;
  if (type.class === 'enum') return keyClassOf(type.base);
  if (type.class !== 'integer' && type.class !== 'bitfield') return undefined;
  if (![1, 2, 4, 8].includes(type.size) || type.precision !== 8 * type.size) return undefined;
  return type.class === 'integer' && type.signed ? 'signed' : 'unsigned';
}

export function isBigEndian(type: DataType): boolean {
  return type.class === 'enum' ? isBigEndian(type.base) : 'order' in type && type.order === 'big';
}

/** The bytes of one step along each axis of a block. */
function stridesIn(shape: number[], element: number): number[] {
  return shape.map((_, axis) => shape.slice(axis + 1).reduce((size, side) => size * side, element));
}

function pieceShape({ dataset: { shape, storage, type }, axis }: Line): number[] | undefined {
  // Variable parts lie elsewhere, and make an element on disk another size than in memory.
  if (!shape || shape.includes(0) || hasSlots(type) || storage.externalFiles.length > 0)
    return undefined;
  if (storage.layout !== 'contiguous') return storage.chunks ?? undefined;

  const stride = stridesIn(shape, type.size)[axis] ?? Infinity;
  if (stride > WIDEST_CONTIGUOUS_ROW) return undefined;
  return shape.map((side, at) =>
    at < axis ? 1 : at > axis ? side : Math.ceil(CONTIGUOUS_PIECE / stride),
  );
}

/** With `bytes`, the values come as a list of distinct ones and a code for each row. */
export async function laneOf(line: Line, kind: KeyClass | 'bytes'): Promise<Lane | undefined> {
  const { dataset, axis, at, type } = line;
  const shape = pieceShape(line);
  if (!shape) return undefined;

  const strides = stridesIn(shape, dataset.type.size);
  if ((strides[0] ?? 0) * (shape[0] ?? 0) > LARGEST_CHUNK) return undefined;

  const within = shape.map((side, other) => (other === axis ? 0 : (at[other] ?? 0) % side));
  const corner = within.map((step, other) => (other === axis ? 0 : (at[other] ?? 0) - step));
  const course: Course = { axis, corner, shape };

  const { tracks, lanes }: Known = known.get(dataset) ?? { tracks: new Map(), lanes: new Map() };
  known.set(dataset, { tracks, lanes });

  const [source, name] = [await dataset.source(), JSON.stringify(course)];
  if (!source.track) return undefined;
  // A chunk index that cannot be listed may still serve some rows, through HDF5.
  if (!tracks.has(name))
    tracks.set(
      name,
      source.track(dataset.place.path, course).catch(() => null),
    );
  const track = await tracks.get(name);
  if (!track) return undefined;

  const offset = within.reduce(
    (sum, step, other) => sum + step * (strides[other] ?? 0),
    line.offset,
  );
  const encoding = JSON.stringify({
    class: kind,
    offset,
    size: type.size,
    isBigEndian: isBigEndian(type),
  });
  const lane = lanes.get(name + encoding) ?? {
    field: native(() => track.field(encoding)),
    rowsAPiece: shape[axis] ?? 1,
    stride: strides[axis] ?? 1,
  };
  lanes.set(name + encoding, lane);
  return lane;
}

export function newScan(lanes: Lane[], plan: Plan = { all: [] }): Scan {
  return native(
    () =>
      new (addon().Scan)(
        lanes.map(({ field }) => field),
        JSON.stringify(plan),
      ),
  );
}

/** A number of rows near `wanted` that cuts through few chunks, and takes little time. */
export function batchRows(lanes: Lane[], wanted: number): number {
  const piece = lanes.reduce((most, lane) => Math.max(most, lane.rowsAPiece), 1);
  const stride = lanes.reduce((most, lane) => Math.max(most, lane.stride), 1);
  return piece * Math.max(1, Math.floor(Math.min(wanted, BYTES_A_BATCH / stride) / piece));
}

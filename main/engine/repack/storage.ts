/** The chunks and filters that a dataset is to get. */

import { Fault } from '../../../protocol/fault';
import type { StorageChoice } from '../../../protocol/repack';
import { compressor, LARGEST_CHUNK, refitted } from '../edits/datasets/storage';
import type { NewDataset } from '../hdf5/change';
import { elementCount, hasSlots, hasVariableLength, type DataType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { FILTER_IDS as ID } from '../hdf5/filters';

type Filters = NewDataset['filters'];

/** Below this, the index of the chunks would outweigh all that a filter could win. */
const SMALLEST_TO_CHUNK = 1024;
const BLOSC_SHUFFLE = 5;

/** A dataset as it will be, but for its storage. */
export interface Form {
  type: DataType;
  shape: number[];
  maxShape: (number | null)[];
  /** That of its rows. */
  axis: number;
}

/** Before they are fitted to a type and a chunk. Gives nothing where the filters are to stay. */
export function chosenFilters(
  { compression, shuffle, checksum }: StorageChoice,
  old: Filters = [],
): Filters | undefined {
  if (compression === undefined && shuffle === undefined && checksum === undefined)
    return undefined;

  const [codec] = compressor(compression ?? 'none');
  const last =
    (checksum ?? old.some(({ id }) => id === ID.fletcher32))
      ? [{ id: ID.fletcher32, parameters: [] }]
      : [];
  if (!codec) return last;

  if (codec.id === ID.blosc || codec.id === ID.blosc2) {
    const way = ['none', 'bytes', 'bits'].indexOf(shuffle ?? 'bytes');
    return [{ ...codec, parameters: codec.parameters.with(BLOSC_SHUFFLE, way) }, ...last];
  }
  if (shuffle === 'bits') throw new Fault('bits can be shuffled only within blosc and blosc2');
  return [...(shuffle === 'none' ? [] : [{ id: ID.shuffle, parameters: [] }]), codec, ...last];
}

export function fitted(
  filters: Filters,
  type: DataType,
  chunks: number[],
  isNewType = false,
): Filters {
  // HDF5 allows no mandatory filter on values of variable length.
  const allowed = filters.filter(({ id }) => id !== ID.fletcher32 || !hasVariableLength(type));
  return allowed.flatMap((filter) => refitted(filter, type, chunks, isNewType));
}

/** As PyTables chooses: 64 KiB, doubled for each tenfold of size past a megabyte, in whole rows. */
export function automaticChunks({ type, shape, axis }: Omit<Form, 'maxShape'>): number[] {
  const megabytes = Math.min(1e7, Math.max(1, (elementCount(shape) * type.size) / 2 ** 20));
  const most = Math.max(1, Math.floor(2 ** (16 + Math.floor(Math.log10(megabytes))) / type.size));

  const chunks = shape.map((side) => Math.max(1, side));
  for (const cut of [axis, ...shape.keys()]) {
    chunks[cut] = 1;
    if (elementCount(chunks) <= most)
      return chunks.with(cut, Math.floor(most / elementCount(chunks)));
  }
  return chunks;
}

/** Gives nothing where the storage stays as it is. */
export function storageFor(
  dataset: Dataset,
  form: Form,
  choice: StorageChoice,
): { chunks: number[]; filters: Filters } | undefined {
  const { type, shape, maxShape } = form;
  const old = dataset.storage;
  const filters = chosenFilters(choice, old.filters);
  const isWorthChunks = elementCount(shape) * type.size >= SMALLEST_TO_CHUNK && !hasSlots(type);
  if (shape.length === 0 || (!old.chunks && !(filters?.length && isWorthChunks))) return undefined;

  const given = Array.isArray(choice.chunks) ? choice.chunks : undefined;
  if (given && old.chunks && given.length !== shape.length)
    throw new Fault(`it has ${shape.length} dimensions, and the chunk shape has ${given.length}`);

  const kept = choice.chunks === undefined ? old.chunks : undefined;
  const wanted = kept ?? (given?.length === shape.length ? given : automaticChunks(form));
  const isKept = kept && String(maxShape) === String(dataset.description.maxShape);
  const chunks = isKept
    ? kept
    : wanted.map((side, axis) => Math.max(1, Math.min(side, maxShape[axis] ?? side)));
  if (!isKept && elementCount(chunks) * type.size > LARGEST_CHUNK)
    throw new Fault('a chunk may take at most 1 GiB');

  const isNewType = type !== dataset.type;
  if (!filters && !isNewType && String(chunks) === String(old.chunks)) return undefined;
  return { chunks, filters: fitted(filters ?? old.filters, type, chunks, isNewType) };
}

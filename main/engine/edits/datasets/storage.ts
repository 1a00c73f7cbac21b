/** Chunks and filters for a dataset that is about to be made. */
import { Fault } from '../../../../protocol/fault';
import type { NewDataset } from '../../hdf5/change';
import { elementCount, hasSlots, type DataType } from '../../hdf5/data-type';
import { BLOSC_CODECS, FILTER_IDS as ID } from '../../hdf5/filters';

type Filters = NewDataset['filters'];

export interface StorageWishes {
  chunks?: number[] | null | undefined;
  compression?: string | undefined;
  shuffle?: boolean | undefined;
}

const CHUNK_BYTES = 256 * 2 ** 10;
export const LARGEST_CHUNK = 2 ** 30;
const COMPRESSIONS =
  'none, gzip, lzf, zstd, lz4, lzo, bzip2, blosc:CODEC or blosc2:CODEC, with a level as in "gzip 4"';

/** Halves the longest side until a chunk is small enough. A side that can grow counts as long. */
export function guessChunks(
  { shape, maxShape }: Pick<NewDataset, 'shape' | 'maxShape'>,
  size: number,
): number[] {
  const chunks = (shape ?? []).map((side, axis) =>
    Math.max(1, maxShape[axis] ?? Math.max(side, axis === 0 ? 16_384 : 16)),
  );
  while (elementCount(chunks) > 1 && elementCount(chunks) * size > CHUNK_BYTES) {
    const longest = chunks.indexOf(Math.max(...chunks));
    chunks[longest] = Math.ceil((chunks[longest] ?? 1) / 2);
  }
  return chunks;
}

export function compressor(text: string): Filters {
  const [, name, codecName, digits] =
    /^(\w+)(?::([a-z]\w*))?(?:[ :](\d+))?$/.exec(text.trim().toLowerCase()) ?? [];
  const codec = BLOSC_CODECS.indexOf(codecName ?? 'blosclz');
  const level = (usual: number, most: number): number => {
    if (Number(digits ?? usual) <= most) return Number(digits ?? usual);
    throw new Fault(`the highest level of ${name} is ${most}`);
  };

  if (name === 'none') return [];
  if (name === 'gzip' || name === 'zlib') return [{ id: ID.gzip, parameters: [level(4, 9)] }];
  if (name === 'zstd') return [{ id: ID.zstd, parameters: [level(3, 22)] }];
  if (name === 'bzip2') return [{ id: ID.bzip2, parameters: [Math.max(1, level(9, 9))] }];
  if (name === 'lzo') return [{ id: ID.lzo, parameters: [level(1, 9)] }];
  if (name === 'lzf') return [{ id: ID.lzf, parameters: [4, 0x105] }];
  if (name === 'lz4') return [{ id: ID.lz4, parameters: [0] }];
  if ((name === 'blosc' || name === 'blosc2') && codec >= 0 && codecName !== 'snappy') {
    const versions = name === 'blosc' ? [2, 2] : [1, 0];
    return [
      {
        id: ID[name],
        parameters: [...versions, 0, 0, level(5, 9), 1, ...(codecName ? [codec] : [])],
      },
    ];
  }
  throw new Fault(`${JSON.stringify(text)} is not a compression; use ${COMPRESSIONS}`);
}

/** Many filters keep the size of an element or a chunk among their parameters. */
export function refitted(
  { id, parameters }: Filters[number],
  type: DataType,
  chunks: number[],
  isNewType: boolean,
): Filters {
  const bytes = hasSlots(type) ? 0 : elementCount(chunks) * type.size;
  const unit = type.class === 'array' ? type.base.size : type.size;
  const [first = 0, second = 0] = parameters;
  const as = (...list: number[]): Filters => [{ id, parameters: list }];

  switch (id) {
    case ID.shuffle:
      return as();
    case ID.nbit:
      return isNewType ? [] : as();
    case ID.scaleOffset:
      return isNewType ? [] : as(first, second);
    case ID.szip:
      return isNewType ? compressor('gzip') : as(...parameters);
    case ID.lzf:
      return as(first, second, bytes);
    case ID.blosc:
      return as(first, second, unit > 255 ? 1 : unit, bytes, ...parameters.slice(4));
    case ID.blosc2:
      return as(first, 0, unit, bytes, ...parameters.slice(4, 7));
    case ID.bitshuffle:
      return as(first, second, type.size, 0, ...parameters.slice(4));
    default:
      return as(...parameters);
  }
}

function wishedFilters(old: Filters, { compression, shuffle, chunks }: StorageWishes): Filters {
  const having = (id: number): Filters => old.filter((filter) => filter.id === id);
  if (chunks === null && compression === undefined && !shuffle) return [];
  if (compression === undefined && shuffle === undefined) return old;

  const others = old.filter(({ id }) => id !== ID.shuffle && id !== ID.fletcher32);
  const compressors = compression === undefined ? others : compressor(compression);
  const shuffles = shuffle ?? (compressors.length > 0 && having(ID.shuffle).length > 0);
  return [
    ...(shuffles ? [{ id: ID.shuffle, parameters: [] }] : []),
    ...compressors,
    ...having(ID.fletcher32),
  ];
}

/** `base` with the wishes granted, and with filters that suit its type and chunks. */
export function withStorage(
  base: NewDataset,
  type: DataType,
  wishes: StorageWishes,
  isNewType: boolean,
): NewDataset {
  const shape = base.shape ?? [];
  const filters = wishedFilters(base.filters, wishes);
  if (wishes.chunks === null) {
    if (filters.length > 0) throw new Fault('compression needs chunks');
    return { ...base, chunks: null, filters, maxShape: shape };
  }

  const canGrow = shape.some((side, axis) => base.maxShape[axis] !== side);
  if (!wishes.chunks && !base.chunks && !canGrow && filters.length === 0)
    return { ...base, filters };
  if (shape.length === 0) throw new Fault('a single value can have no chunks and no compression');

  const wanted = wishes.chunks ?? base.chunks ?? guessChunks(base, type.size);
  if (wanted.length !== shape.length)
    throw new Fault(`chunks need one size for each of the ${shape.length} dimensions`);

  const chunks = wanted.map((side, axis) =>
    Math.max(1, Math.min(side, base.maxShape[axis] ?? side)),
  );
  if (elementCount(chunks) * type.size > LARGEST_CHUNK)
    throw new Fault('a chunk may take at most 1 GiB');
  return {
    ...base,
    chunks,
    filters: filters.flatMap((filter) => refitted(filter, type, chunks, isNewType)),
  };
}

/** Contiguous, and of a fixed shape. */
export function plainDataset(type: DataType, shape: number[]): NewDataset {
  return { type, shape, maxShape: shape, chunks: null, filters: [], ordered: false };
}

/** The same, with chunks only where the wishes need them. */
export function newArray(type: DataType, shape: number[], wishes: StorageWishes = {}): NewDataset {
  const plain = plainDataset(type, shape);
  return shape.length === 0 || shape.includes(0) ? plain : withStorage(plain, type, wishes, true);
}

/** Of one dimension, with room for more rows. */
export function newList(type: DataType, rowCount: number, wishes: StorageWishes): NewDataset {
  return withStorage({ ...plainDataset(type, [rowCount]), maxShape: [null] }, type, wishes, true);
}

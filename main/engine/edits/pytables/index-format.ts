/**
 * The objects of a PyTables index, format 2.1. The column's values lie in sorted slices, with the
 * place of each in the table beside it. What fills no whole slice is the "last row". The other
 * arrays repeat some of the values, so that a search reads little.
 */
import { toInput } from '../../../../protocol/cell';
import { childPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import { integerType, type DataType } from '../../hdf5/data-type';
import { encodeAll } from '../../hdf5/values/encode';
import { plainDataset, withStorage } from '../datasets/storage';
import { setPython } from './attributes';

export type IndexKind = 'medium' | 'full';

export interface IndexShape {
  kind: IndexKind;
  rows: number;
  /** Values a chunk, and a slice. */
  chunk: number;
  slice: number;
  slices: number;
  values: DataType;
  places: DataType;
}

const SLICE_BYTES = 16 * 2 ** 20;
/** gzip 1 with shuffle, as PyTables packs its filters into a number. */
const FILTERS = 65_793n;

export function indexShape(kind: IndexKind, rows: number, values: DataType): IndexShape {
  const chunk = 32 * 2 ** Math.floor(Math.log10(Math.max(rows, 100_000)));
  let slice = 128 * chunk;
  while (slice * values.size > SLICE_BYTES && slice > 4 * chunk) slice /= 2;

  const places = integerType(kind === 'full' ? 8 : 4, false);
  return { kind, rows, chunk, slice, slices: Math.floor(rows / slice), values, places };
}

async function setNumber(
  { writer }: Transaction,
  path: string,
  name: string,
  type: DataType,
  value: number,
): Promise<void> {
  await writer.writeAttribute(path, name, type, [], encodeAll(type, [], toInput(value)));
}

/** A group on the way to an index, unless it is there. */
export async function ensureFolder(
  transaction: Transaction,
  path: string,
  isTop: boolean,
): Promise<void> {
  if (await transaction.writer.link(path)) return;

  await transaction.writer.change(path, { kind: 'createGroup', ordered: false });
  await setPython(transaction, path, {
    CLASS: isTop ? 'TINDEX' : 'DINDEX',
    TITLE: '',
    VERSION: '1.0',
  });
}

/** All of an index, with no values yet. */
export async function createIndexObjects(
  transaction: Transaction,
  path: string,
  index: IndexShape,
): Promise<void> {
  const { kind, rows, chunk, slice, slices, values, places } = index;
  const isFull = kind === 'full';
  const block = (slices + 1) * slice;

  await transaction.writer.change(path, { kind: 'createGroup', ordered: false });
  const marks = { CLASS: 'INDEX', TITLE: '', VERSION: '2.1', FILTERS, is_csi: isFull };
  await setPython(transaction, path, { ...marks, optlevel: isFull ? 9n : 6n, reduction: 1n });
  await setNumber(transaction, path, 'DIRTY', integerType(4, true), 0);
  await setNumber(transaction, path, 'chunksize', integerType(4, false), chunk);
  await setNumber(transaction, path, 'slicesize', integerType(4, false), slice);
  await setNumber(transaction, path, 'blocksize', integerType(8, false), block);
  await setNumber(transaction, path, 'superblocksize', integerType(8, false), 2 * block);

  const chunks = slice / chunk;
  const arrays: [name: string, word: string, DataType, shape: number[], chunks: number[]][] = [
    ['sorted', 'INDEXARRAY', values, [slices, slice], [1, chunk]],
    ['indices', 'INDEXARRAY', places, [slices, slice], [1, chunk]],
    ['ranges', 'CACHEARRAY', values, [slices, 2], [512, 2]],
    ['bounds', 'CACHEARRAY', values, [slices, chunks - 1], [1, chunks - 1]],
    ['abounds', 'EARRAY', values, [slices * chunks], [1024]],
    ['zbounds', 'EARRAY', values, [slices * chunks], [1024]],
    ['mbounds', 'EARRAY', values, [slices * chunks], [1024]],
    ['mranges', 'EARRAY', values, [slices], [1024]],
    ['sortedLR', 'LASTROWARRAY', values, [slice + chunks + 1], [chunk]],
    ['indicesLR', 'LASTROWARRAY', places, [slice], [chunk]],
  ];

  for (const [name, word, type, shape, sides] of arrays) {
    const [array, isLast] = [childPath(path, name), word === 'LASTROWARRAY'];
    const base = {
      ...plainDataset(type, shape),
      maxShape: isLast ? shape : [null, ...shape.slice(1)],
    };
    const storage = withStorage(
      base,
      type,
      { chunks: sides, compression: 'gzip 1', shuffle: true },
      true,
    );
    await transaction.writer.change(array, { kind: 'createDataset', ...storage });

    const nelements = isLast ? BigInt(rows % slice) : undefined;
    await setPython(transaction, array, { CLASS: word, TITLE: '', VERSION: '1.1', nelements });
    if (!isLast) await setNumber(transaction, array, 'EXTDIM', integerType(4, true), 0);
  }
}

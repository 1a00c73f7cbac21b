/** A block of Python objects is one pickle, so any change loads it whole and writes it again. */
import { Fault } from '../../../../../protocol/fault';
import { briefJson } from '../../../../../protocol/json';
import { isNumeral, type Input } from '../../../../../protocol/value';
import type { Transaction } from '../../../document/transaction';
import { BYTE, type DataType } from '../../../hdf5/data-type';
import type { Dataset } from '../../../hdf5/dataset';
import { HeapBuilder } from '../../../hdf5/values/elements';
import { loadObjects } from '../../../tables/pandas/objects';
import type { Pickled } from '../../../tables/pickle/pickled';
import { dict, list, objectArray, pickle } from '../../../tables/pickle/write';
import { pythonAttribute } from '../../../tables/pytables/attributes';
import { plainDataset } from '../../datasets/storage';
import { setPython } from '../../pytables/attributes';
import { requireWritable } from '../../writable';

const PICKLES: DataType = { class: 'sequence', size: 16, base: BYTE };

/** The objects by column. A flat block has one column, and no axis for it. */
export interface ObjectBlock {
  columns: Pickled[][];
  isFlat: boolean;
}

export async function readObjects(dataset: Dataset): Promise<ObjectBlock> {
  const { shape, items } = await loadObjects(dataset);
  const [first = 0, second] = shape;
  if (second === undefined) return { columns: [items], isFlat: true };

  const isByRows = Boolean(await pythonAttribute(dataset, 'transposed'));
  const [rows, count] = isByRows ? [first, second] : [second, first];
  const column = (_: unknown, at: number): Pickled[] =>
    Array.from(
      { length: rows },
      (__, row) => items[isByRows ? row * count + at : at * rows + row] ?? null,
    );
  return { columns: Array.from({ length: count }, column), isFlat: false };
}

async function store(
  transaction: Transaction,
  path: string,
  { columns, isFlat }: ObjectBlock,
): Promise<void> {
  const rows = columns[0]?.length ?? 0;
  const items = new Array<Pickled>(rows * columns.length);
  columns.forEach((column, at) =>
    column.forEach((item, row) => (items[row * columns.length + at] = item)),
  );

  const [slot, heap] = [Buffer.alloc(PICKLES.size), new HeapBuilder()];
  heap.add(pickle(objectArray(isFlat ? [rows] : [rows, columns.length], items)), slot, 0);
  await transaction.writer.write(path, { start: [0], count: [1] }, [], heap.finish(slot));
  await setPython(transaction, path, { transposed: true });
}

export function writeObjects(
  transaction: Transaction,
  dataset: Dataset,
  block: ObjectBlock,
): Promise<void> {
  requireWritable(dataset);
  return store(transaction, dataset.place.path, block);
}

export async function createObjects(
  transaction: Transaction,
  path: string,
  block: ObjectBlock,
): Promise<void> {
  await transaction.writer.change(path, {
    kind: 'createDataset',
    ...plainDataset(PICKLES, [1]),
    maxShape: [null],
    chunks: [64],
  });
  await setPython(transaction, path, {
    CLASS: 'VLARRAY',
    PSEUDOATOM: 'object',
    TITLE: '',
    VERSION: '1.4',
  });
  await store(transaction, path, block);
}

/** Plain data for a value. Among objects, pandas marks a gap with NaN. */
export function objectOf(value: Input, isText: boolean): Pickled {
  if (value === null) return NaN;
  if (typeof value === 'string') return value;
  if (isText) throw new Fault(`${briefJson(value)} is not text`);

  if (typeof value === 'boolean') return value;
  if (isNumeral(value))
    return /^[+-]?\d+$/.test(value.numeral) ? BigInt(value.numeral) : Number(value.numeral);

  const inner = (part: Input): Pickled => (part === null ? null : objectOf(part, false));
  return Array.isArray(value)
    ? list(value.map(inner))
    : dict([...value].map(([key, part]) => [key, inner(part)]));
}

import { Fault } from '../../../../protocol/fault';
import { childPath } from '../../../../protocol/path';
import type { Transaction } from '../../document/transaction';
import { BlockWriter } from '../../hdf5/block-writer';
import { blocksOf } from '../../hdf5/blocks';
import { copyParts } from '../../hdf5/copy-parts';
import type { DataType } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Grid } from '../../hdf5/grid';
import { canSortBy, Sorter } from '../../hdf5/sorter';
import { typeLabel } from '../../hdf5/type-name';
import { plainStored } from '../../hdf5/values/elements';
import { floatReader, writeSpecialFloat } from '../../hdf5/values/float';
import { ahead, BATCHES_AHEAD } from '../../jobs/ahead';
import { leavesOf, type Leaf } from '../../tables/leaves';
import { indexFolderOf } from '../../tables/pytables/indexes';
import {
  createIndexObjects,
  ensureFolder,
  indexShape,
  type IndexKind,
  type IndexShape,
} from './index-format';
import { canBeIndexed } from './table';

/** The field of a record that a column's name stands for: `pos.x`, or `pos/x` as in PyTables. */
export function fieldNamed(type: DataType, name: string): Leaf {
  const fields = leavesOf(type).filter((leaf) => leaf.holder.type === leaf.type);
  const found = fields.find((leaf) => leaf.name === name || leaf.holder.field.join('/') === name);
  if (found) return found;

  const names = fields
    .slice(0, 20)
    .map((leaf) => leaf.name)
    .join(', ');
  throw new Fault(
    `no field holds the column ${JSON.stringify(name)} alone; those that do are ${names || 'none'}`,
  );
}

export function requireIndexable({ name, type }: Leaf): void {
  if (canSortBy(type) && canBeIndexed(type)) return;
  throw new Fault(`PyTables cannot index ${JSON.stringify(name)}, a column of ${typeLabel(type)}`);
}

function column(
  grid: Grid,
  { type, offset }: Leaf,
  first: number,
  count: number,
): AsyncGenerator<[Buffer, number]> {
  const { type: record, storage } = grid.dataset;
  return ahead(blocksOf([count], record.size, storage.chunks), BATCHES_AHEAD, async (block) => {
    const start = first + (block.start[0] ?? 0);
    const { bytes } = await grid.read({ ...block, start: [start] });
    const values = Buffer.alloc((bytes.length / record.size) * type.size);
    copyParts({ bytes, size: record.size }, { bytes: values, size: type.size }, [
      [offset, 0, type.size],
    ]);
    return [values, start];
  });
}

/** A NaN at the end of a slice misleads PyTables' search. It tests the rows that it finds anyway. */
function raiseNaNs(type: DataType, sorted: Buffer): void {
  if (type.class !== 'float') return;

  const read = floatReader(type);
  for (
    let at = sorted.length - type.size;
    at >= 0 && Number.isNaN(read(sorted, at));
    at -= type.size
  )
    writeSpecialFloat(type, Infinity, sorted, at);
}

/** A full index holds row numbers, and a medium one the numbers of buckets of rows. */
function placesOf(rows: Float64Array, kind: IndexKind, bucket: number): Buffer {
  const width = kind === 'full' ? 2 : 1;
  const words = new Uint32Array(width * rows.length);
  rows.forEach((row, at) => {
    words[width * at] = kind === 'full' ? row : row / bucket;
    if (kind === 'full') words[2 * at + 1] = row / 2 ** 32;
  });
  return Buffer.from(words.buffer);
}

async function writeSlice(
  { content, writer }: Transaction,
  path: string,
  { chunk, slice, values: { size } }: IndexShape,
  number: number,
  [sorted, places]: [Buffer, Buffer],
): Promise<void> {
  const count = sorted.length / size;
  const value = (at: number): Buffer => sorted.subarray(at * size, (at + 1) * size);
  const everyChunk = (first: number): Buffer[] =>
    Array.from({ length: Math.ceil((count - first) / chunk) }, (_, at) =>
      value(first + at * chunk),
    );
  const put = (
    name: string,
    start: number[],
    parts: Buffer[],
    length = parts.length,
  ): Promise<void> =>
    writer.write(
      childPath(path, name),
      { start, count: start.length > 1 ? [1, length] : [length] },
      [],
      plainStored(Buffer.concat(parts)),
    );

  if (count < slice) {
    const bounds = [...everyChunk(0), value(count - 1)];
    await put('sortedLR', [0], [sorted, ...bounds], count + bounds.length);
    return put('indicesLR', [0], [places], count);
  }

  const prepare = async (name: string, bytes: Buffer) => {
    const target = await BlockWriter.of(
      writer,
      (await content.object(childPath(path, name))) as Dataset,
    );
    return target.prepare({ start: [number, 0], count: [1, slice] }, plainStored(bytes));
  };
  for (const place of await Promise.all([prepare('sorted', sorted), prepare('indices', places)]))
    await place();

  const first = (number * slice) / chunk;
  await put('ranges', [number, 0], [value(0), value(count - 1)]);
  await put('bounds', [number, 0], everyChunk(chunk));
  await put('abounds', [first], everyChunk(0));
  await put('zbounds', [first], everyChunk(chunk - 1));
  await put('mbounds', [first], everyChunk(chunk / 2));
  await put('mranges', [number], [value((slice + chunk) / 2)]);
}

/** In place of any that the field has. A medium index sorts each slice apart, and a full one all rows. */
export async function buildIndex(
  transaction: Transaction,
  table: Grid,
  leaf: Leaf,
  kind: IndexKind,
): Promise<void> {
  const { writer, job } = transaction;
  const { place, shape, storage } = table.dataset;
  const [rows = 0] = shape ?? [];
  const type = leaf.type.class === 'enum' ? leaf.type.base : leaf.type;
  const index = indexShape(kind, rows, type);
  if (!storage.chunks) throw new Fault('PyTables indexes only a table that has chunks');
  const bucket = Math.min(storage.chunks[0] ?? 1, index.chunk);

  let path = indexFolderOf(place.path);
  for (const [depth, name] of leaf.holder.field.entries()) {
    await ensureFolder(transaction, path, depth === 0);
    path = childPath(path, name);
  }
  if (await writer.link(path)) await writer.change(path, { kind: 'unlink' });
  await createIndexObjects(transaction, path, index);

  let done = 0;
  const advance = (count: number): Promise<void> => {
    done += count / 2;
    return job.pause(() => ({ done: Math.floor(done), total: rows, unit: 'rows' }));
  };
  const span = kind === 'full' ? rows : index.slice;
  for (let first = 0; first < rows; first += span) {
    const count = Math.min(span, rows - first);
    const sorter = new Sorter(type.size, { type, offset: 0 });
    try {
      const add = ([values, start]: [Buffer, number]): Promise<number> =>
        sorter.add(values, start).then(() => values.length / type.size);
      for await (const added of ahead(column(table, leaf, first, count), BATCHES_AHEAD, add))
        await advance(added);

      for (let start = first; start < first + count; start += index.slice) {
        const { bytes, numbers } = await sorter.take(index.slice);
        raiseNaNs(type, bytes);
        await writeSlice(transaction, path, index, start / index.slice, [
          bytes,
          placesOf(numbers, kind, bucket),
        ]);
        await advance(numbers.length);
      }
    } finally {
      sorter.close();
    }
  }
}

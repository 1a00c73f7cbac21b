import { Fault } from '../../../protocol/fault';
import type { Transaction } from '../document/transaction';
import { HeapBuilder } from '../hdf5/values/elements';
import { encodeValue } from '../hdf5/values/encode';
import { decodeValue } from '../hdf5/values/decode';
import type { Value } from '../../../protocol/value';
import type { Elements } from '../hdf5/values/elements';
import { leavesOf, wholeLeaf, type Leaf } from '../tables/leaves';
import type { CellWrite, StoredCell } from '../tables/table';
import { markIndexesDirty, typeToEncode } from './pytables-upkeep';
import { requireWritable } from './writable';

function leafOf({ dataset, leaf }: StoredCell): Leaf {
  if (leaf === undefined) return wholeLeaf(dataset.type);

  const leaves = leavesOf(dataset.type);
  const [found, another] = leaves.filter(({ name }) => name === leaf);
  if (another) throw new Fault(`several columns are named ${JSON.stringify(leaf)}`);
  if (found) return found;

  const names = leaves.slice(0, 20).map(({ name }) => name);
  throw new Fault(
    `there is no column ${JSON.stringify(leaf)}; the columns are ${names.join(', ')}`,
  );
}

function readElement({ dataset, index }: StoredCell): Promise<Elements> {
  const { shape } = dataset;
  if (!shape) throw new Fault('its dataspace is empty, so it holds no value');
  if (
    index.length !== shape.length ||
    index.some((position, axis) => position >= (shape[axis] ?? 0))
  ) {
    throw new Fault(`the index lies outside the shape [${shape.join(', ')}]`);
  }
  return dataset.read({ start: index, count: index.map(() => 1) });
}

export async function readCell(cell: StoredCell): Promise<Value> {
  const { type, offset } = leafOf(cell);
  const element = await readElement(cell);
  return decodeValue(type, element, element.bytes, offset);
}

/** Changes one stored value. Every other byte of its element stays as it is. */
export async function writeCell(transaction: Transaction, cell: CellWrite): Promise<void> {
  const { dataset, index, value } = cell;
  requireWritable(dataset);

  const { type, offset, holder } = leafOf(cell);
  const element = await readElement(cell);
  const bytes = element.bytes.subarray(holder.offset, holder.offset + holder.type.size);
  const heap = new HeapBuilder(element);
  encodeValue(cell.as ?? (await typeToEncode(dataset, type)), value, {
    bytes,
    at: offset - holder.offset,
    heap,
  });

  const selection = { start: index, count: index.map(() => 1) };
  await transaction.writer.write(dataset.place.path, selection, holder.field, heap.finish(bytes));
  await markIndexesDirty(transaction, dataset, holder.field);
}

import { Fault } from '../../../../protocol/fault';
import type { Value } from '../../../../protocol/value';
import type { Transaction } from '../../document/transaction';
import { copyParts } from '../../hdf5/copy-parts';
import { hasSlots } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { decodeValue } from '../../hdf5/values/decode';
import { countOf, HeapBuilder } from '../../hdf5/values/elements';
import { encodeValue } from '../../hdf5/values/encode';
import { leavesOf, wholeLeaf, type Leaf } from '../../tables/leaves';
import type { CellWrite, StoredCell } from '../../tables/table';
import { markIndexesDirty, typeToEncode } from '../pytables/upkeep';
import { requireWritable } from '../writable';

/** Writing this many bytes again unchanged costs about as much as another write. */
const GAP_TO_WRITE_THROUGH = 16_384;
const LONGEST_RUN = 16 * 2 ** 20;

/** Writes that lie along one axis, close enough for one read and one write. */
interface Run {
  start: number[];
  axis: number | undefined;
  length: number;
  writes: CellWrite[];
}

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

function checkIndex({ dataset: { shape }, index }: StoredCell): void {
  if (!shape) throw new Fault('its dataspace is empty, so it holds no value');
  if (
    index.length !== shape.length ||
    index.some((position, axis) => position >= (shape[axis] ?? 0))
  ) {
    throw new Fault(`the index lies outside the shape [${shape.join(', ')}]`);
  }
}

export async function readCell(cell: StoredCell): Promise<Value> {
  checkIndex(cell);
  const { type, offset } = leafOf(cell);
  const element = await cell.dataset.read({ start: cell.index, count: cell.index.map(() => 1) });
  return decodeValue(type, element, element.bytes, offset);
}

function extend(run: Run, { index, dataset }: CellWrite, gap: number): boolean {
  const axis = run.axis ?? index.findIndex((position, at) => position !== run.start[at]);
  if (axis < 0) return true;

  const length = (index[axis] ?? 0) - (run.start[axis] ?? 0) + 1;
  const isInLine = index.every((position, at) => at === axis || position === run.start[at]);
  if (!isInLine || length < run.length || length > run.length + 1 + gap) return false;
  if (length * dataset.type.size > LONGEST_RUN) return false;

  run.axis = axis;
  run.length = length;
  return true;
}

function runsOf(writes: CellWrite[], gap: number): Run[] {
  const runs: Run[] = [];
  for (const write of writes) {
    checkIndex(write);
    const last = runs.at(-1);
    if (last && extend(last, write, gap)) last.writes.push(write);
    else runs.push({ start: write.index, axis: undefined, length: 1, writes: [write] });
  }
  return runs;
}

async function writeLeaf(
  transaction: Transaction,
  first: CellWrite,
  writes: CellWrite[],
  blame: Blame,
): Promise<void> {
  const { dataset } = first;
  requireWritable(dataset);

  const { type, offset, holder } = leafOf(first);
  const [stride, size] = [dataset.type.size, holder.type.size];
  const encoded = await typeToEncode(dataset, type);
  const gap = hasSlots(holder.type) ? 0 : Math.floor(GAP_TO_WRITE_THROUGH / stride);

  for (const { start, axis = 0, length, writes: some } of runsOf(writes, gap)) {
    const selection = { start, count: start.map((_, at) => (at === axis ? length : 1)) };
    const elements = await dataset.read(selection);
    const [bytes, heap] = [Buffer.alloc(countOf(elements) * size), new HeapBuilder(elements)];
    copyParts({ bytes: elements.bytes, size: stride }, { bytes, size }, [[holder.offset, 0, size]]);

    for (const write of some) {
      const at = ((write.index[axis] ?? 0) - (start[axis] ?? 0)) * size + offset - holder.offset;
      const before = bytes.readUInt8(at);
      try {
        encodeValue(write.as ?? encoded, write.value, { bytes, at, heap });
      } catch (error) {
        throw blame(Fault.from(error), write);
      }
      if (write.bits) bytes[at] = (bytes.readUInt8(at) & write.bits) | (before & ~write.bits);
    }
    await transaction.writer.write(dataset.place.path, selection, holder.field, heap.finish(bytes));
    await transaction.job.pause();
  }
  await markIndexesDirty(transaction, dataset, holder.field);
}

type Blame = (fault: Fault, write: CellWrite) => Fault;

/** Changes stored values. Every other byte of their elements stays as it is. */
export async function writeStored(
  transaction: Transaction,
  writes: CellWrite[],
  blame: Blame = (fault) => fault,
): Promise<void> {
  const groups = new Map<Dataset, Map<string | undefined, CellWrite[]>>();
  for (const write of writes) {
    const leaves = groups.get(write.dataset) ?? new Map<string | undefined, CellWrite[]>();
    if (leaves.size === 0) groups.set(write.dataset, leaves);
    if (!leaves.get(write.leaf)?.push(write)) leaves.set(write.leaf, [write]);
  }

  for (const group of [...groups.values()].flatMap((leaves) => [...leaves.values()])) {
    if (group[0]) await writeLeaf(transaction, group[0], group, blame);
  }
}

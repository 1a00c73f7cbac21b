import { Fault } from '../../../protocol/fault';
import { childPath } from '../../../protocol/path';
import type { Transaction } from '../document/transaction';
import { newArray } from '../edits/datasets/storage';
import { addGroup, freeLink } from '../edits/objects/places';
import { blocksOf } from '../hdf5/blocks';
import { elementCount } from '../hdf5/data-type';
import { typeCode } from '../hdf5/type-name';
import { plainStored } from '../hdf5/values/elements';
import { arrayBatches, inRowOrder, type SourceArray } from './binary/source-array';
import type { Warn } from './importer';
import { withStage } from './stage';
import { storageFor, storeTables } from './store-tables';

/** A block is then a whole number of chunks, in the order in which the source has them. */
function chunksFor({ shape, element, isFortran }: SourceArray): number[] {
  const sides = isFortran ? shape.toReversed() : shape;
  let room = Math.max(1, Math.floor(2 ** 18 / element.size));
  const chunks = sides.toReversed().map((side) => {
    const own = Math.max(1, Math.min(side, room));
    room = Math.floor(room / side);
    return own;
  });
  return isFortran ? chunks : chunks.reverse();
}

async function copyInto(
  { writer, job }: Transaction,
  path: string,
  array: SourceArray,
  first: number,
): Promise<void> {
  const { shape, element, isFortran } = array;
  const turn = (list: number[]): number[] => (isFortran ? list.toReversed() : list);
  const total = elementCount(shape) * element.size;
  const reader = await array.open();

  let done = 0;
  try {
    for (const block of blocksOf(turn(shape), element.size, null)) {
      const [start, count] = [
        turn(block.start).map((at, axis) => (axis === 0 ? at + first : at)),
        turn(block.count),
      ];
      const bytes = await reader.need(elementCount(count) * element.size);
      await writer.write(
        path,
        { start, count },
        [],
        plainStored(isFortran ? inRowOrder(bytes, count, element.size) : bytes),
      );
      done += bytes.length;
      await job.pause(() => ({ done, total, unit: 'bytes' }));
    }
  } finally {
    await reader.close();
  }
}

export function arrayText({ element: { type }, shape }: SourceArray): string {
  return `${type ? typeCode(type) : 'table'}, ${shape.join(' × ') || 'one value'}`;
}

/** Several are joined along their first axis. */
export async function storeArray(
  transaction: Transaction,
  path: string,
  parts: SourceArray[],
  compression?: string,
): Promise<void> {
  const [first] = parts as [SourceArray];
  const { type } = first.element;
  if (!type) throw new Fault('HDF5 has no type for its elements; import it as a table');

  const inner = (array: SourceArray): string =>
    arrayText({ ...array, shape: [array.shape.length, ...array.shape.slice(1)] });
  const other = parts.find(
    (part) => part !== first && (inner(part) !== inner(first) || part.shape.length === 0),
  );
  if (other)
    throw new Fault(
      `the arrays cannot be joined along their first axis: one is ${arrayText(first)}, and another ${arrayText(other)}`,
    );

  const shape = first.shape.map((side, axis) =>
    axis === 0 ? parts.reduce((sum, part) => sum + (part.shape[0] ?? 0), 0) : side,
  );
  const wishes = storageFor(compression);
  const link = await freeLink(transaction, path);
  const dataset = newArray(type, shape, {
    ...wishes,
    chunks: wishes.compression ? chunksFor({ ...first, shape }) : undefined,
  });
  await transaction.writer.change(link, { kind: 'createDataset', ...dataset });

  let start = 0;
  for (const part of parts) {
    await copyInto(transaction, link, part, start);
    start += part.shape[0] ?? 0;
  }
}

/** `files` has the arrays of each file. Those of an archive become the members of a group. */
export async function storeArrays(
  transaction: Transaction,
  path: string,
  files: SourceArray[][],
  compression: string | undefined,
  warn: Warn,
): Promise<void> {
  const names = [...new Set(files.flat().map(({ name }) => name))];
  if (names.some(Boolean)) await addGroup(transaction, await freeLink(transaction, path));

  for (const name of names) {
    const parts = files.flatMap((arrays) => arrays.filter((array) => array.name === name));
    if (parts.length < files.length)
      throw new Fault(`not all of the files have the array ${JSON.stringify(name)}`);
    const own = name ? childPath(path, name) : path;
    if (parts.every(({ element }) => element.type)) {
      await storeArray(transaction, own, parts, compression);
      continue;
    }

    async function* batches(): ReturnType<typeof arrayBatches> {
      for (const part of parts) yield* arrayBatches([{ ...part, name: '' }]);
    }
    warn(
      `HDF5 has no type for the array ${JSON.stringify(name)}, so it is stored as a pandas table.`,
    );
    await withStage(batches, (stage) =>
      storeTables(transaction, own, 'pandas', stage, { compression }, warn),
    );
  }
}

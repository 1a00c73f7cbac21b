/** vaex maps its datasets into memory, so they are contiguous, and their size is known up front. */
import type { Vector } from '../../../../../protocol/column';
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { BYTE, fixedText, INT64, integerType, TEXT, type DataType } from '../../../hdf5/data-type';
import { plainStored } from '../../../hdf5/values/elements';
import { encodeAll } from '../../../hdf5/values/encode';
import { surveyTexts, type Texts } from '../../columns/texts';
import { newArray, type StorageWishes } from '../../datasets/storage';

export function setText(
  { writer }: Transaction,
  path: string,
  name: string,
  text: string,
): Promise<void> {
  return writer.writeAttribute(path, name, TEXT, [], encodeAll(TEXT, [], text));
}

/** Fills a new list from its start. */
export class Appender {
  private length = 0;

  private constructor(
    private readonly transaction: Transaction,
    private readonly path: string,
    private readonly size: number,
  ) {}

  static async create(
    transaction: Transaction,
    path: string,
    type: DataType,
    length: number,
    storage?: StorageWishes,
  ): Promise<Appender> {
    await transaction.writer.change(path, {
      kind: 'createDataset',
      ...newArray(type, [length], storage),
    });
    return new Appender(transaction, path, type.size);
  }

  async append(values: ArrayBufferView): Promise<void> {
    const bytes = Buffer.from(values.buffer, values.byteOffset, values.byteLength);
    const [start, count] = [this.length, bytes.length / this.size];
    this.length += count;
    if (count > 0)
      await this.transaction.writer.write(
        this.path,
        { start: [start], count: [count] },
        [],
        plainStored(bytes),
      );
  }
}

/** Arrow's bitmap of the rows that have a value. */
export async function writeBitmap(
  transaction: Transaction,
  path: string,
  rows: number,
  batches: AsyncIterable<Vector | Texts>,
): Promise<void> {
  const bits = Buffer.alloc(Math.ceil(rows / 8), 255);
  let first = 0;
  for await (const batch of batches) {
    const { missing } = batch;
    for (let at = missing?.indexOf(1) ?? -1; at >= 0; at = missing?.indexOf(1, at + 1) ?? -1) {
      const byte = Math.floor((first + at) / 8);
      bits[byte] = bits.readUInt8(byte) & ~(1 << ((first + at) % 8));
    }
    first += 'bounds' in batch ? batch.bounds.length - 1 : batch.values.length;
  }
  await (await Appender.create(transaction, path, BYTE, bits.length)).append(bits);
}

/** Makes `data`, `indices` and, if a value is missing, `null_bitmap` in an empty group. */
export async function writeStrings(
  transaction: Transaction,
  group: string,
  rows: number,
  texts: () => AsyncIterable<Texts>,
  storage?: StorageWishes,
): Promise<void> {
  const { size, hasGaps } = await surveyTexts(texts());
  const isLarge = size >= 2 ** 31;
  const create = (name: string, type: DataType, length: number): Promise<Appender> =>
    Appender.create(transaction, childPath(group, name), type, length, storage);
  const data = await create('data', fixedText(1), size);
  const indices = await create('indices', isLarge ? INT64 : integerType(4, true), rows + 1);

  let done = 0;
  await indices.append(isLarge ? new BigInt64Array(1) : new Int32Array(1));
  for await (const { bytes, bounds } of texts()) {
    const [first = 0, ends] = [bounds[0], bounds.subarray(1)];
    await indices.append(
      isLarge
        ? BigInt64Array.from(ends, (end) => BigInt(done + end - first))
        : ends.map((end) => done + end - first),
    );
    const own = bytes.subarray(first, bounds.at(-1));
    await data.append(own);
    done += own.length;
  }

  await setText(transaction, childPath(group, 'data'), 'dtype', 'str');
  if (hasGaps) await writeBitmap(transaction, childPath(group, 'null_bitmap'), rows, texts());
}

/** vaex maps its datasets into memory, so they are contiguous, and their size is known up front. */
import type { Vector } from '../../../../../protocol/column';
import { childPath } from '../../../../../protocol/path';
import type { Transaction } from '../../../document/transaction';
import { BYTE, fixedText, INT64, integerType, TEXT, type DataType } from '../../../hdf5/data-type';
import { plainStored } from '../../../hdf5/values/elements';
import { encodeAll } from '../../../hdf5/values/encode';
import { plainDataset } from '../../datasets/storage';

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
  ): Promise<Appender> {
    await transaction.writer.change(path, {
      kind: 'createDataset',
      ...plainDataset(type, [length]),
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
  vectors: AsyncIterable<Vector>,
): Promise<void> {
  const bits = Buffer.alloc(Math.ceil(rows / 8), 255);
  let first = 0;
  for await (const { values, missing } of vectors) {
    for (let at = missing?.indexOf(1) ?? -1; at >= 0; at = missing?.indexOf(1, at + 1) ?? -1) {
      const byte = Math.floor((first + at) / 8);
      bits[byte] = bits.readUInt8(byte) & ~(1 << ((first + at) % 8));
    }
    first += values.length;
  }
  await (await Appender.create(transaction, path, BYTE, bits.length)).append(bits);
}

/** Makes `data`, `indices` and, if a value is missing, `null_bitmap` in an empty group. */
export async function writeStrings(
  transaction: Transaction,
  group: string,
  rows: number,
  vectors: () => AsyncIterable<Vector>,
): Promise<void> {
  const textsOf = ({ values, missing }: Vector): string[] =>
    (values as (string | null)[]).map((text, row) => (missing?.[row] ? '' : (text ?? '')));

  let [size, hasGaps] = [0, false];
  for await (const vector of vectors()) {
    for (const text of textsOf(vector)) size += Buffer.byteLength(text);
    hasGaps ||= vector.missing?.includes(1) ?? false;
  }

  const isLarge = size >= 2 ** 31;
  const data = await Appender.create(transaction, childPath(group, 'data'), fixedText(1), size);
  const indices = await Appender.create(
    transaction,
    childPath(group, 'indices'),
    isLarge ? INT64 : integerType(4, true),
    rows + 1,
  );
  const offsets = (ends: number[]): ArrayBufferView =>
    isLarge ? BigInt64Array.from(ends, BigInt) : Int32Array.from(ends);

  let end = 0;
  await indices.append(offsets([0]));
  for await (const vector of vectors()) {
    const texts = textsOf(vector);
    await indices.append(offsets(texts.map((text) => (end += Buffer.byteLength(text)))));
    await data.append(Buffer.from(texts.join('')));
  }

  await setText(transaction, childPath(group, 'data'), 'dtype', 'str');
  if (hasGaps) await writeBitmap(transaction, childPath(group, 'null_bitmap'), rows, vectors());
}

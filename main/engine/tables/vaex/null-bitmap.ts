import { Fault } from '../../../../protocol/fault';
import type { Dataset } from '../../hdf5/dataset';
import { numeral } from '../arrays/logical-array';
import type { Mask } from '../arrays/masked';

/** Arrow's kind of mask: one bit a row, lowest first, and 0 where the value is missing. */
export function nullBitmap(dataset: Dataset, shape: number[]): Mask {
  const { type } = dataset;
  const [rows = 0] = shape;
  const isBytes = type.class === 'integer' && type.size === 1 && dataset.shape?.length === 1;
  if (!isBytes || shape.length !== 1 || 8 * (dataset.shape?.[0] ?? 0) < rows) {
    throw new Fault(`${dataset.path} is not a null bitmap for ${shape.join(' × ')} values`);
  }

  return {
    dataset,

    async read({ start: [first = 0], count: [count = 0] }) {
      const skipped = first % 8;
      const span = { start: Math.floor(first / 8), count: Math.ceil((skipped + count) / 8) };
      const { bytes } = await dataset.readRows(span);

      return new Uint8Array(count).map((_, row) => {
        const bit = skipped + row;
        return ~(bytes.readUInt8(bit >> 3) >> (bit & 7)) & 1;
      });
    },

    async planWrite([row = 0], isMissing) {
      const start = Math.floor(row / 8);
      const old = (await dataset.readRows({ start, count: 1 })).bytes.readUInt8(0);
      const bit = 1 << (row % 8);
      const byte = BigInt(isMissing ? old & ~bit : old | bit);
      return {
        dataset,
        index: [start],
        value: numeral(type.signed ? BigInt.asIntN(8, byte) : byte),
      };
    },
  };
}

import { Fault } from '../../../../protocol/fault';
import { BYTE } from '../../hdf5/data-type';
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

    planWrite([row = 0], isMissing) {
      const value = numeral(isMissing ? 0 : 255);
      return Promise.resolve({
        dataset,
        index: [Math.floor(row / 8)],
        value,
        as: BYTE,
        bits: 1 << (row % 8),
      });
    },
  };
}

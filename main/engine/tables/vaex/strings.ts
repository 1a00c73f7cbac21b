import { Fault } from '../../../../protocol/fault';
import { BYTE, TEXT } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { encodeAll } from '../../hdf5/values/encode';
import { decodeText } from '../../hdf5/values/text';
import {
  integerArray,
  lengthOf,
  numeral,
  readSpan,
  type LogicalArray,
} from '../arrays/logical-array';
import { textOfCodePoints, textRows } from '../arrays/text-rows';
import { StoredWhole } from '../table';

/** Arrow's strings: row `n` is the UTF-8 from `indices[n]` to `indices[n + 1]` of `data`. */
export function offsetStrings(data: Dataset, indices: Dataset): LogicalArray {
  const offsets = integerArray(indices);
  const [size = 0] = data.shape ?? [];
  if (data.type.size !== 1 || data.shape?.length !== 1) {
    throw new Fault(`${data.path} is not a list of bytes`);
  }

  async function boundsOf(start: number, count: number): Promise<number[]> {
    const { values } = await readSpan(offsets, start, count + 1);
    const bounds = Array.from({ length: count + 1 }, (_, at) => Number(values[at]));
    if (bounds.some((bound, at) => bound < (bounds[at - 1] ?? 0) || bound > size)) {
      throw new Fault(
        `${indices.path} has offsets out of order, or past the ${size} bytes of text`,
      );
    }
    return bounds;
  }

  return {
    shape: [Math.max(0, lengthOf(offsets) - 1)],
    element: { type: { kind: 'text' }, label: 'text' },
    datasets: [data, indices],

    async read({ start: [start = 0], count: [count = 0] }) {
      const [first = 0, ...ends] = await boundsOf(start, count);
      const { bytes } = await data.readRows({
        start: first,
        count: (ends.at(-1) ?? first) - first,
      });
      const values = ends.map((end, row) =>
        decodeText(bytes.subarray((ends[row - 1] ?? first) - first, end - first)),
      );
      return { values };
    },

    async planWrite([row = 0], value) {
      if (value === null) throw new StoredWhole();

      const text = encodeAll(TEXT, [], value).heap;
      const [start = 0, end = 0] = await boundsOf(row, 1);
      if (text.length !== end - start) throw new StoredWhole();

      return [...text].map((byte, at) => ({
        dataset: data,
        index: [start + at],
        value: numeral(byte),
        as: BYTE,
      }));
    },
  };
}

/** NumPy's `U` type: `dlength` little-endian code points a row, padded with zeros. */
export async function utf32Strings(data: Dataset): Promise<LogicalArray> {
  const characters = Number(await data.attribute('dlength'));
  const bytes = (data.shape?.[1] ?? 0) * data.type.size;
  if (data.shape?.length !== 2 || bytes !== 4 * characters) {
    throw new Fault(
      `${data.path} has ${bytes} bytes a row, but ${characters} UTF-32 characters take ${4 * characters}`,
    );
  }

  return textRows(data, (row) => {
    const points = Array.from({ length: characters }, (_, at) => row.readUInt32LE(4 * at));
    return textOfCodePoints(points.slice(0, points.findLastIndex(Boolean) + 1));
  });
}

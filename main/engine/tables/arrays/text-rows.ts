import { Fault } from '../../../../protocol/fault';
import { elementCount } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import { refusing, type LogicalArray } from './logical-array';

/** `String.fromCodePoint` takes its code points on the stack. */
const POINTS_A_CALL = 8192;

/** Surrogates pair up by themselves, so this serves UTF-16 as well as UTF-32. */
export function textOfCodePoints(points: number[]): string {
  const stray = points.find((point) => !(point >= 0 && point <= 0x10ffff));
  if (stray !== undefined) throw new Fault(`${stray} is not a Unicode character`);

  let text = '';
  for (let at = 0; at < points.length; at += POINTS_A_CALL) {
    text += String.fromCodePoint(...points.slice(at, at + POINTS_A_CALL));
  }
  return text;
}

/** A dataset whose last axis runs along a string. `decode` gives `null` for a missing one. */
export function textRows(dataset: Dataset, decode: (bytes: Buffer) => string | null): LogicalArray {
  const shape = dataset.shape ?? [];
  const width = shape.at(-1) ?? 0;
  const size = width * dataset.type.size;

  return {
    shape: shape.slice(0, -1),
    element: { type: { kind: 'text' }, label: 'text' },
    datasets: [dataset],
    async read({ start, count }) {
      const { bytes } = await dataset.read({ start: [...start, 0], count: [...count, width] });
      const values = Array.from({ length: elementCount(count) }, (_, at) =>
        decode(bytes.subarray(at * size, (at + 1) * size)),
      );
      return {
        values: values.map((text) => text ?? ''),
        missing: Uint8Array.from(values, (text) => Number(text === null)),
      };
    },
    planWrite: refusing('text that is stored as an array of characters cannot be edited'),
  };
}

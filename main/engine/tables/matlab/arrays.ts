/** MATLAB stores in column-major order, so its axes are those of the dataset in reverse. */
import { Fault } from '../../../../protocol/fault';
import { elementCount } from '../../hdf5/data-type';
import type { Dataset } from '../../hdf5/dataset';
import type { Group } from '../../hdf5/object';
import { transposed } from '../arrays/axes';
import { booleans } from '../arrays/booleans';
import {
  converted,
  integerArray,
  itemsIn,
  lengthOf,
  readSpan,
  refusing,
  storedArray,
  uniform,
  type LogicalArray,
} from '../arrays/logical-array';
import { sparse } from '../arrays/sparse';
import { textOfCodePoints } from '../arrays/text-rows';

const TEXT = { type: { kind: 'text' }, label: 'char' } as const;
const NUMERIC = /^(double|single|u?int(8|16|32|64)|logical)$/;
const MAX_RANK = 32;

function renamed<Part>(parts: Map<string, Part>, names: Record<string, string>): Map<string, Part> {
  return new Map([...parts].map(([name, part]) => [names[name] ?? name, part]));
}

function numbers(dataset: Dataset, className: string): LogicalArray {
  const stored = storedArray(dataset);
  if (className === 'logical') return booleans(stored);
  if (dataset.type.class !== 'compound') return stored;

  return converted(stored, {
    element: { ...stored.element, label: `complex ${className}` },
    read: (vector) => ({
      values: itemsIn(vector).map((it) =>
        it instanceof Map ? renamed(it, { real: 'r', imag: 'i' }) : it,
      ),
    }),
    write: (value) => (value instanceof Map ? renamed(value, { r: 'real', i: 'imag' }) : value),
  });
}

/** A string runs along MATLAB's second axis, in UTF-16. */
function strings(dataset: Dataset): LogicalArray {
  const units = transposed(storedArray(dataset));
  const [rows = 1, width = 1, ...pages] = units.shape;

  return {
    shape: [rows, ...pages],
    element: TEXT,
    datasets: [dataset],

    async read({ start, count }) {
      const block = await units.read({
        start: start.toSpliced(1, 0, 0),
        count: count.toSpliced(1, 0, width),
      });
      const step = elementCount(count.slice(1));
      const values = Array.from({ length: elementCount(count) }, (_, at) => {
        const first = Math.floor(at / step) * width * step + (at % step);
        return textOfCodePoints(
          Array.from({ length: width }, (_, unit) => Number(block.values[first + unit * step])),
        );
      });
      return { values };
    },
    planWrite: refusing('text that is stored as an array of characters cannot be edited'),
  };
}

/** An empty array holds its own shape in place of values. */
async function emptyArray(dataset: Dataset, className: string): Promise<LogicalArray> {
  const sides = integerArray(dataset);
  const shape = itemsIn(await readSpan(sides, 0, Math.min(MAX_RANK, lengthOf(sides)))).map(Number);
  if (className === 'char') return uniform([Math.max(1, shape[0] ?? 1)], TEXT, '');
  return uniform(shape, { type: { kind: 'mixed' }, label: className });
}

/** Any array but a cell array or a struct array that has elements. */
export async function plainArray(dataset: Dataset, className: string): Promise<LogicalArray> {
  if (await dataset.attribute('MATLAB_empty')) return emptyArray(dataset, className);
  if (className === 'char') return strings(dataset);
  if (NUMERIC.test(className)) return transposed(numbers(dataset, className));
  throw new Fault(`an object of the class "${className}" is stored in MATLAB's private format`);
}

/** Compressed columns. A matrix of zeros has no `ir` and no `data`. */
export async function sparseMatrix(group: Group, className: string): Promise<LogicalArray> {
  const starts = integerArray(await group.dataset('jc'));
  const shape: [number, number] = [
    Number(await group.attribute('MATLAB_sparse')),
    lengthOf(starts) - 1,
  ];
  if (!shape.every((side) => Number.isSafeInteger(side) && side >= 0)) {
    throw new Fault('the shape of the sparse matrix cannot be read');
  }

  if (!(await group.link('data'))) {
    return className === 'logical'
      ? uniform(shape, { type: { kind: 'boolean' }, label: 'bool' }, false)
      : uniform(shape, { type: { kind: 'float' }, label: 'f64' }, 0);
  }

  const positions = integerArray(await group.dataset('ir'));
  return sparse({
    shape,
    lineAxis: 1,
    starts,
    positions,
    values: numbers(await group.dataset('data'), className),
  });
}

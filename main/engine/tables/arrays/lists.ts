import { Fault } from '../../../../protocol/fault';
import type { Value } from '../../../../protocol/value';
import { elementCount } from '../../hdf5/data-type';
import { lengthOf, refusing, shownValues, type LogicalArray } from './logical-array';

const MAX_ITEMS_IN_A_CELL = 65_536;

/** Row-major values as lists nested to `shape`. */
export function nest(values: Value[], shape: number[], first = 0): Value {
  const [length, ...inner] = shape;
  if (length === undefined) return values[first] ?? null;

  const stride = elementCount(inner);
  return Array.from({ length }, (_, item) => nest(values, inner, first + item * stride));
}

/** An array of any rank as one column: each row holds the rest of the axes as lists. */
export function asLists(array: LogicalArray): LogicalArray {
  const inner = array.shape.slice(1);
  if (inner.length === 0) return array;

  const size = inner.join('×');
  const place = array.datasets[0]?.path ?? 'its dataset';
  if (elementCount(inner.map((side) => side || 1)) > MAX_ITEMS_IN_A_CELL) {
    throw new Fault(`${size} values a row are too many for a cell; open ${place} instead`);
  }

  return {
    shape: [lengthOf(array)],
    element: {
      ...array.element,
      type: { kind: 'mixed' },
      label: `${array.element.label}[${size}]`,
    },
    datasets: array.datasets,
    async read({ start, count }) {
      const shape = [...count, ...inner];
      const block = await array.read({ start: [...start, ...inner.map(() => 0)], count: shape });
      return { values: nest(shownValues(array, block), shape) as Value[] };
    },
    planWrite: refusing(`a cell that holds a list cannot be edited; edit ${place} under Raw`),
  };
}

import { Fault } from '../../../../protocol/fault';
import { elementCount } from '../../hdf5/data-type';
import { unflatten } from '../leaves';
import type { LogicalArray } from './logical-array';
import { pick, stridedPositions, stridesOf } from './pick';
import { inheriting, type Shortcut } from './shortcut';

/** The axes in reverse order, as NumPy's `.T`. */
export function transposed(array: LogicalArray): LogicalArray {
  if (array.shape.length < 2) return array;
  return inheriting(array, ({ axes }) => ({ axes: axes.toReversed() }), {
    ...array,
    shape: array.shape.toReversed(),
    async read({ start, count }) {
      const stored = count.toReversed();
      const block = await array.read({ start: start.toReversed(), count: stored });
      return pick(block, stridedPositions(count, stridesOf(stored).reverse()));
    },
    planWrite: (index, value) => array.planWrite(index.toReversed(), value),
  });
}

/** One position along an axis, which that drops. */
export function sliced(array: LogicalArray, axis: number, position: number): LogicalArray {
  if (!(position >= 0 && position < (array.shape[axis] ?? 0))) {
    throw new Fault(`an array of ${array.shape.join(' × ')} has no ${position} on axis ${axis}`);
  }

  const fixed = ({ axes, line }: Shortcut): Partial<Shortcut> => ({
    axes: axes.toSpliced(axis, 1),
    line: { ...line, at: line.at.with(axes[axis] ?? 0, position) },
  });
  return inheriting(array, fixed, {
    ...array,
    shape: array.shape.toSpliced(axis, 1),
    read: ({ start, count }) =>
      array.read({ start: start.toSpliced(axis, 0, position), count: count.toSpliced(axis, 0, 1) }),
    planWrite: (index, value) => array.planWrite(index.toSpliced(axis, 0, position), value),
  });
}

/** All elements as one list, in row-major order. A read takes whole steps of the first axis. */
export function flattened(array: LogicalArray): LogicalArray {
  const { shape } = array;
  if (shape.length < 2) return array;

  // Leading axes of one element would make every read take the whole array.
  if (shape[0] === 1) return flattened(sliced(array, 0, 0));

  const inner = shape.slice(1);
  const step = Math.max(1, elementCount(inner));
  return {
    ...array,
    shape: [elementCount(shape)],
    async read({ start: [start = 0], count: [count = 0] }) {
      const first = Math.floor(start / step);
      const steps = Math.ceil((start + count) / step) - first;
      const selection = { start: [first, ...inner.map(() => 0)], count: [steps, ...inner] };
      return pick(await array.read(selection), stridedPositions([count], [1], start % step));
    },
    planWrite: ([row = 0], value) => array.planWrite(unflatten(row, shape), value),
  };
}

/** In the fixed format, a block of Python objects is one pickle, so it is read whole or not at all. */
import { Fault } from '../../../../protocol/fault';
import type { Dataset } from '../../hdf5/dataset';
import type { LogicalArray } from '../arrays/logical-array';
import { stridedPositions, stridesOf } from '../arrays/pick';
import { objectArrayOf, type ObjectArray } from '../pickle/numpy-array';
import { Presenter } from '../pickle/presenter';
import { unpickle } from '../pickle/unpickle';
import { rowBytes } from '../pytables/pseudo-atoms';
import { StoredWhole } from '../table';

type Loaded = ObjectArray & { size: number };

export async function loadObjects(dataset: Dataset): Promise<Loaded> {
  if (dataset.shape?.[0] !== 1) throw new Fault(`${dataset.path} should hold one pickle`);

  const [bytes = Buffer.alloc(0)] = rowBytes(await dataset.readAll());
  const { root, size } = await unpickle(bytes);
  const array = objectArrayOf(root);
  if (!array) throw new Fault(`${dataset.path} holds no NumPy array of objects`);
  return { ...array, size };
}

/** Where the shape is known from elsewhere, the pickle is left until its values are wanted. */
export async function pickledObjects(
  dataset: Dataset,
  isText: boolean,
  knownShape?: number[],
): Promise<LogicalArray> {
  let loading: Promise<Loaded> | undefined;
  const loaded = (): Promise<Loaded> => (loading ??= loadObjects(dataset));
  const shape = knownShape ?? (await loaded()).shape;
  const strides = stridesOf(shape);

  // A block of one column may be stored without that axis.
  const sides = (sizes: number[]): string => sizes.filter((size) => size !== 1).join(' × ');

  return {
    shape,
    element: isText
      ? { type: { kind: 'text' }, label: 'text' }
      : { type: { kind: 'mixed' }, label: 'object' },
    datasets: [dataset],

    async read({ start, count }) {
      const array = await loaded();
      if (sides(array.shape) !== sides(shape)) {
        throw new Fault(
          `${dataset.path} holds ${array.shape.join(' × ')} objects, not ${shape.join(' × ')}`,
        );
      }

      const presenter = new Presenter(array.size);
      const first = start.reduce((sum, position, axis) => sum + position * (strides[axis] ?? 0), 0);
      const values = Array.from(stridedPositions(count, strides, first), (position) =>
        presenter.cell(array.items[position] ?? null),
      );

      // Among objects, NaN is how pandas marks a gap.
      const isMissing = (value: unknown): number => Number(value === null || Number.isNaN(value));
      return { values, missing: Uint8Array.from(values, isMissing) };
    },
    planWrite: () => Promise.reject(new StoredWhole()),
  };
}

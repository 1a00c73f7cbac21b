import { Fault } from '../../../../protocol/fault';
import type { Dataset } from '../../hdf5/dataset';
import type { Selection } from '../../hdf5/source';
import type { CellWrite } from '../table';
import { numeral, storedArray, type LogicalArray } from './logical-array';

/** Says which elements of an array are missing. */
export interface Mask {
  dataset: Dataset;
  read(selection: Selection): Promise<Uint8Array>;
  planWrite(index: number[], isMissing: boolean): Promise<CellWrite>;
}

/** NumPy's kind of mask: one flag an element, true where it is missing. */
export function flagMask(dataset: Dataset, shape: number[]): Mask {
  const flags = storedArray(dataset);
  const { kind } = flags.element.type;
  if (flags.shape.join() !== shape.join() || (kind !== 'boolean' && kind !== 'integer')) {
    throw new Fault(`${dataset.path} is not a mask for ${shape.join(' × ')} values`);
  }

  return {
    dataset,
    async read(selection) {
      const { values } = await flags.read(selection);
      return new Uint8Array(values.length).map((_, at) => (values[at] ? 1 : 0));
    },
    planWrite: (index, isMissing) =>
      Promise.resolve({ dataset, index, value: numeral(Number(isMissing)) }),
  };
}

export function masked(array: LogicalArray, mask: Mask): LogicalArray {
  return {
    ...array,
    datasets: [...array.datasets, mask.dataset],
    async read(selection) {
      const { values, missing } = await array.read(selection);
      const flags = await mask.read(selection);
      return {
        values,
        missing: missing ? flags.map((flag, at) => flag | (missing[at] ?? 0)) : flags,
      };
    },
    async planWrite(index, value) {
      const writes = value === null ? [] : await array.planWrite(index, value);
      return [...writes, await mask.planWrite(index, value === null)];
    },
  };
}

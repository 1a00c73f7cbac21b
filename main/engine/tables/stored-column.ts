import type { Dataset } from '../hdf5/dataset';
import { decodeVector, storedColumn } from '../hdf5/values/vector';
import type { ColumnSource } from './column-table';
import { storedDirect } from './direct';

/** A 1-D dataset as a column, with its values as they are stored. */
export function datasetColumn(name: string, dataset: Dataset): ColumnSource {
  return {
    column: storedColumn(name, dataset.type),
    direct: storedDirect({ dataset, axis: 0, at: [0], type: dataset.type, offset: 0 }),
    read: async (batch) => decodeVector(await batch.elements(dataset)),
    planWrite: (row, value) => Promise.resolve([{ dataset, index: [row], value }]),
  };
}

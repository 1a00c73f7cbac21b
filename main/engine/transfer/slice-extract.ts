import type { Hdf5Object } from '../hdf5/object';
import type { SlicedTable } from '../query/sliced-table';
import { datasetArray } from './dataset-array';
import { extractOf, named, type Extract } from './extract';

/** All of a slice. Where that has several planes, a table of it has a leading column for each further axis. */
export function sliceExtract(
  object: Hdf5Object,
  sliced: SlicedTable,
  { slice, shuffle }: { slice?: string | undefined; shuffle?: number | undefined },
): Extract {
  const { table } = sliced;
  const isStored =
    table.description.layout === null || /^PyTables .?Array$/.test(table.description.layout);
  const array = isStored && shuffle === undefined ? datasetArray(object, slice) : undefined;
  if (sliced.isPart || shuffle !== undefined) {
    const { rows, columns: positions } = sliced.part;
    return { ...extractOf(table, { rows, positions, shuffle }), array };
  }

  return {
    columns: named(sliced.columns),
    rowCount: sliced.rowCount,
    isMatrix: false,
    array,
    async *batches() {
      for await (const { count, vectors } of sliced.read({ start: 0, count: sliced.rowCount }))
        yield { count, strips: vectors.map((vector) => ({ vector })) };
    },
  };
}

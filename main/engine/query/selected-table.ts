import type { Column, Vector } from '../../../protocol/column';
import type { Span, TableDescription } from '../../../protocol/view';
import type { Dataset } from '../hdf5/dataset';
import { pick } from '../tables/arrays/pick';
import type { Table } from '../tables/table';
import { BulkReader, flat, readPlainly } from './scan/bulk-reader';
import type { Selection } from './selection';

/** Rows in any order, each once. They are read in the order of the file. */
export async function readListed(
  table: Table,
  rows: Float64Array,
  positions: number[],
): Promise<Vector[]> {
  const rising = rows.toSorted();
  const reader = await BulkReader.of(table, positions);
  const vectors = await reader.read(rising).then(
    (strips) => strips.map(flat),
    // This way each column has its own error.
    () => readPlainly(table, rising, positions),
  );
  if (rows.every((row, at) => row === rising[at])) return vectors;

  const places = new Int32Array(rows.length).map((_, at) => {
    let [low, high] = [0, rising.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((rising[middle] ?? 0) < (rows[at] ?? 0)) low = middle + 1;
      else high = middle;
    }
    return low;
  });
  return vectors.map((vector) => (vector.error ? vector : pick(vector, places)));
}

/** The rows of a selection, as far as it went when this was made. */
export class SelectedTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];

  constructor(
    private readonly table: Table,
    private readonly selection: Pick<Selection, 'length' | 'rows'>,
  ) {
    this.description = { ...table.description, rowCount: selection.length };
    this.datasets = table.datasets;
  }

  column(position: number): Column {
    return this.table.column(position);
  }

  findColumns(name: string): number[] {
    return this.table.findColumns(name);
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    return readListed(this.table, await this.selection.rows(rows), columns);
  }
}

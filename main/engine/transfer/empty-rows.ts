import { pickRows, type Batch } from './rows';

/** Leaves out the rows that have no value in any one of the groups of columns that `groupsOf` names. */
export async function* withoutEmptyRows(
  batches: AsyncIterable<Batch>,
  groupsOf: (names: string[]) => string[][],
): AsyncGenerator<Batch> {
  for await (const batch of batches) {
    const runs = new Map(batch.columns.map(({ heading, run }) => [heading.name, run]));
    const groups = groupsOf([...runs.keys()]).map((names) => names.map((name) => runs.get(name)));
    const kept = Int32Array.from({ length: batch.count }, (_, row) => row).filter((row) =>
      groups.every((group) =>
        group.some(
          (run) =>
            run && !run.missing?.[row] && !('values' in run && Number.isNaN(run.values[row])),
        ),
      ),
    );

    yield kept.length === batch.count
      ? batch
      : {
          kind: 'batch',
          count: kept.length,
          columns: batch.columns.map((column) => ({ ...column, run: pickRows(column.run, kept) })),
          place: (row) => batch.place(kept[row] ?? 0),
        };
  }
}

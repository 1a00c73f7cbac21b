import type { Params } from '../../../protocol/requests';
import type { Summary } from '../../../protocol/view';
import type { Job } from '../jobs/job';
import { rowsShown, type Shown } from '../query/queries';
import { SelectedTable } from '../query/selected-table';
import { clip, positionsIn, slices } from '../tables/spans';
import type { Table } from '../tables/table';
import { Total } from '../tables/total';

const COLUMNS_AT_ONCE = 256;
const CELLS_AT_ONCE = 65_536;

/** A sum of all rows needs no order, and that of the file is by far the quickest. */
function tableFor(shown: Shown, [rows, more]: Params<'summarize'>['rows']): Table {
  const { table, kept } = shown;
  if (
    !kept?.selection.isComplete ||
    more ||
    rows?.start !== 0 ||
    rows.count < kept.selection.length
  )
    return rowsShown(shown);

  const { matches } = kept.selection;
  return matches
    ? new SelectedTable(table, {
        length: matches.length,
        rows: (span) => Promise.resolve(matches.read(span)),
      })
    : table;
}

export async function summarize(
  shown: Shown,
  params: Params<'summarize'>,
  job: Job,
): Promise<Summary> {
  const table = tableFor(shown, params.rows);
  const rowSpans = params.rows.map((span) => clip(span, table.description.rowCount));
  const columnSpans = params.columns.map((span) => clip(span, table.description.columnCount));
  const [rowCount = 0, columnCount = 0] = [rowSpans, columnSpans].map((spans) =>
    spans.reduce((sum, span) => sum + span.count, 0),
  );

  const total = new Total();
  let done = 0;
  const pause = (): Promise<void> =>
    job.pause(() => ({ done, total: rowCount * columnCount, unit: 'cells' }));

  for (const band of columnSpans.flatMap((span) => [...slices(span, COLUMNS_AT_ONCE)])) {
    const kindOf = (position: number): string => table.column(position).type.kind;
    const numeric = positionsIn(band).filter((position) =>
      ['integer', 'float'].includes(kindOf(position)),
    );
    await pause();
    if (numeric.length === 0) continue;

    for (const span of rowSpans) {
      for (const rows of slices(span, Math.ceil(CELLS_AT_ONCE / band.count))) {
        const vectors = await table.read(rows, numeric);
        vectors.forEach((vector, at) => total.add(vector, kindOf(numeric[at] ?? 0) === 'integer'));
        done += rows.count * band.count;
        await pause();
      }
    }
  }
  return total.summary();
}

import type { Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Params } from '../../../protocol/requests';
import type { Summary } from '../../../protocol/view';
import type { Content } from '../hdf5/content';
import type { Job } from '../jobs/job';
import { openTable } from '../tables/open-table';
import { clip, positionsIn, slices } from '../tables/spans';

const COLUMNS_AT_ONCE = 256;
const CELLS_AT_ONCE = 65_536;

/** Integers add up exactly. Floats carry their rounding error along (Neumaier's method). */
class Total {
  private count = 0;
  private whole = 0n;
  private floats: number | undefined;
  private error = 0;

  add({ values, missing, error }: Vector, isInteger: boolean): void {
    if (error) throw Fault.revive(error);

    // A slice of 32-bit integers cannot outgrow a double's 53 bits.
    let small = 0;
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (missing?.[row]) continue;

      if (typeof value === 'bigint') this.whole += value;
      else if (typeof value !== 'number' || Number.isNaN(value)) continue;
      else if (isInteger) small += value;
      else this.addFloat(value);
      this.count++;
    }
    this.whole += BigInt(small);
  }

  summary(): Summary {
    const { count, whole, floats } = this;
    const error = Number.isFinite(this.error) ? this.error : 0;
    const sum = floats === undefined ? whole : floats + error + Number(whole);
    return { count, sum, mean: Number(sum) / count };
  }

  private addFloat(value: number): void {
    const before = this.floats ?? 0;
    const sum = before + value;
    this.error += Math.abs(before) >= Math.abs(value) ? before - sum + value : value - sum + before;
    this.floats = sum;
  }
}

export async function summarize(
  content: Content,
  params: Params<'summarize'>,
  job: Job,
): Promise<Summary> {
  const table = await openTable(content, params.view);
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

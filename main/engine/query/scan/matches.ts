import type { Span } from '../../../../protocol/view';
import { batchRows, laneOf, newScan, type Plan, type Scan } from '../../hdf5/kernel';
import type { Table } from '../../tables/table';
import { Columns } from '../columns';
import { Compiler } from '../compile';
import { StackedTable } from '../many/stacked-table';
import { namesIn, type Node } from '../parse';
import { ahead, BATCHES_AHEAD } from '../../jobs/ahead';
import { BulkReader, flat } from './bulk-reader';
import { clusterScan } from './cluster';
import { Planner } from './planner';
import { alignedSlices, listed, rowsAt, sizeOf, type Rows } from './rows';

const ROWS_A_SELECT = 262_144;

export interface Matches {
  /** Rising. */
  rows: Float64Array;
  /** All rows before this one have been tested. */
  upTo: number;
  /** How many chunks the kernel decoded for its part of the test. */
  decoded: number;
}

/** Tests rows one by one, which serves every condition on every table. */
class PlainTest {
  private constructor(
    readonly reader: BulkReader,
    private readonly columns: Columns,
    private readonly holds: (row: number) => unknown,
  ) {}

  static async of(table: Table, operands: Node[]): Promise<PlainTest> {
    const node: Node = { kind: 'and', operands, at: 0, end: 0 };
    const columns = await Columns.for(table, node);
    const { at } = new Compiler(columns).condition(node);
    return new PlainTest(await BulkReader.of(table, columns.positions), columns, at);
  }

  /** Those of the rows that match, batch by batch, each with the rows that were tested. */
  async *among(rows: Rows): AsyncGenerator<[tested: Rows, matching: Float64Array]> {
    const { reader, columns, holds } = this;
    const parts =
      rows instanceof Float64Array
        ? [...alignedSlices({ start: 0, count: rows.length }, reader.rowsABatch)].map(
            ({ start, count }) => rows.subarray(start, start + count),
          )
        : rows;

    for await (const [part, strips] of reader.batches(parts)) {
      columns.show(part, strips.map(flat));
      const offsets: number[] = [];
      for (let row = 0, count = sizeOf(part); row < count; row++) if (holds(row)) offsets.push(row);
      yield [part, rowsAt(part, offsets)];
    }
  }
}

/** The kernel takes the conditions that it can, and leaves the `rest`. */
async function divided(
  table: Table,
  conditions: Node[],
): Promise<{ scan?: Scan; size: number; rest: Node[] }> {
  const planner = new Planner(table, laneOf);
  const [plans, rest]: [Plan[], Node[]] = [[], []];
  for (const condition of conditions) {
    const plan = await planner.plan(condition);
    if (plan) plans.push(plan);
    else rest.push(condition);
  }

  // Texts cost the most, and are tested only in the rows that are left by then.
  const isText = (plan: Plan): number => Number('among' in ('not' in plan ? plan.not : plan));
  const all = plans.sort((a, b) => isText(a) - isText(b));
  try {
    const scan = all.length > 0 ? newScan(planner.lanes, { all }) : undefined;
    return { scan, size: batchRows(planner.lanes, ROWS_A_SELECT), rest };
  } catch {
    // The plan is nested too deeply for the kernel's parser.
    return { size: 0, rest: conditions };
  }
}

/** Without an index, `index` counts the rows of all files, which no one file knows. */
function goesByFile(table: Table, conditions: Node[]): table is StackedTable {
  const countsRows =
    table.description.indexColumns === 0 &&
    conditions.some((node) => [...namesIn(node)].includes('index'));
  return table instanceof StackedTable && conditions.length > 0 && !countsRows;
}

/** The rows in `range` for which all conditions hold, in order, as they are found. */
export async function* matches(
  table: Table,
  conditions: Node[],
  range: Span,
): AsyncGenerator<Matches> {
  async function* plainly(test: PlainTest, span: Span): AsyncGenerator<Matches> {
    let upTo = span.start;
    for await (const [tested, rows] of test.among(span))
      yield { rows, upTo: (upTo += sizeOf(tested)), decoded: 0 };
  }

  if (goesByFile(table, conditions)) {
    for await (const { table: part, rows: own, offset } of table.partsIn(range))
      for await (const { rows, upTo, decoded } of matches(part, conditions, own))
        yield { rows: rows.map((row) => row + offset), upTo: upTo + offset, decoded };
    return;
  }

  const { scan, size, rest } =
    (await clusterScan(table, conditions)) ?? (await divided(table, conditions));
  const test = rest.length > 0 ? await PlainTest.of(table, rest) : undefined;
  if (!scan) {
    if (test) return void (yield* plainly(test, range));
    for (const span of alignedSlices(range, ROWS_A_SELECT))
      yield { rows: listed(span), upTo: span.start + span.count, decoded: 0 };
    return;
  }

  const selections = ahead(alignedSlices(range, size), BATCHES_AHEAD, async (span) => ({
    span,
    selected: await scan.select(span.start, span.count).catch(() => undefined),
  }));
  for await (const { span, selected } of selections) {
    if (!selected) {
      // HDF5 has the better words for a damaged chunk, and may read what the kernel could not.
      yield* plainly(await PlainTest.of(table, conditions), span);
      continue;
    }

    const rows = rowsAt(span, selected.rows);
    if (test)
      for await (const [, kept] of test.among(rows))
        yield { rows: kept, upTo: span.start, decoded: 0 };
    yield {
      rows: test ? new Float64Array(0) : rows,
      upTo: span.start + span.count,
      decoded: selected.decoded,
    };
  }
}

import { cellValue, valueText } from '../../../../protocol/cell';
import type { ColumnType, Vector } from '../../../../protocol/column';
import { isGapValue } from '../../../../protocol/filter-text';
import type { Statistics } from '../../../../protocol/query-requests';
import type { Value } from '../../../../protocol/value';
import type { Job } from '../../jobs/job';
import { slices } from '../../tables/spans';
import type { Table } from '../../tables/table';
import { Total } from '../../tables/total';
import type { Database } from '../sql/database';
import { relationOf } from '../sql/relation';
import { distinct, type ColumnRows } from './distinct';
import { keyFeed } from './key-feed';

const BARS = 24;
const ROWS_A_PAGE = 65_536;

type Size = number | bigint;

function facts(...pairs: [string, Value][]): Statistics['facts'] {
  return pairs.map(([name, value]) => ({ name, value }));
}

/** The values of a column in rising order, without its gaps. Times are counts of their unit. */
class Sorted {
  readonly count: number;

  constructor(
    private readonly table: Table,
    private readonly type: ColumnType,
    private readonly job: Job,
  ) {
    this.count = table.description.rowCount;
  }

  async describe(): Promise<Statistics> {
    const { count, type } = this;
    const total = new Total();
    let [low, high] = [Infinity, -Infinity];
    await this.eachPage((vector) => {
      total.add(vector, type.kind !== 'float');
      for (const value of vector.values as Iterable<Size>) {
        if (Number.isFinite(Number(value)))
          [low, high] = [Math.min(low, Number(value)), Number(value)];
      }
    });

    const { sum, mean } = total.summary();
    const isFew = type.kind === 'integer' && high - low < BARS;
    const counts = new Array<number>(
      low > high ? 0 : isFew || low === high ? high - low + 1 : BARS,
    ).fill(0);
    const width = isFew ? 1 : high / BARS - low / BARS;
    let squares = 0;
    await this.eachPage(({ values }) => {
      for (const value of values as Iterable<Size>) {
        squares += (Number(value) - mean) ** 2;
        const bar = Math.min(counts.length - 1, Math.floor((Number(value) - low) / width) || 0);
        if (Number.isFinite(Number(value))) counts[bar] = (counts[bar] ?? 0) + 1;
      }
    });

    const edge = (bar: number): string =>
      this.roughly(bar === counts.length ? high : low + bar * width);
    const spread = Math.sqrt(squares / (count - 1));
    return {
      facts: facts(
        ...('unit' in type ? [] : [['Sum', sum] as [string, Value]]),
        ['Mean', 'unit' in type ? this.shown(BigInt(sum) / BigInt(count)) : mean],
        [
          'Standard deviation',
          'unit' in type && count > 1
            ? this.shown(spread, { kind: 'duration', unit: type.unit })
            : spread,
        ],
        ['Least', await this.quantile(0)],
        ['25%', await this.quantile(0.25)],
        ['Median', await this.quantile(0.5)],
        ['75%', await this.quantile(0.75)],
        ['Most', await this.quantile(1)],
      ),
      bars: counts.map((n, bar) => ({
        label: isFew || low === high ? edge(bar) : `${edge(bar)} to ${edge(bar + 1)}`,
        count: n,
      })),
    };
  }

  private shown(size: Size, type = this.type): Value {
    if (!('unit' in type)) return size;
    return cellValue(
      type,
      { values: [typeof size === 'bigint' ? size : BigInt(Math.round(size))] },
      0,
    );
  }

  private roughly(size: number): string {
    return valueText(
      this.shown(
        'unit' in this.type || Number.isInteger(size) ? size : Number(size.toPrecision(6)),
      ),
    );
  }

  /** As in pandas, it lies on the line between its two neighbours. */
  private async quantile(share: number): Promise<Value> {
    const place = share * (this.count - 1);
    const [start, rest] = [Math.floor(place), place % 1];
    const [vector = { values: [] }] = await this.table.read(
      { start, count: rest > 0 ? 2 : 1 },
      [0],
    );

    const [below = NaN, above = below] = vector.values as Iterable<Size>;
    if (below === above) return cellValue(this.type, vector, 0);
    if ('unit' in this.type)
      return this.shown(BigInt(below) + ((BigInt(above) - BigInt(below)) * BigInt(4 * rest)) / 4n);
    return Number(below) * (1 - rest) + Number(above) * rest;
  }

  private async eachPage(work: (vector: Vector) => void): Promise<void> {
    for (const span of slices({ start: 0, count: this.count }, ROWS_A_PAGE)) {
      (await this.table.read(span, [0])).forEach(work);
      await this.job.pause(() => ({ done: span.start, total: this.count, unit: 'rows' }));
    }
  }
}

export async function statistics(
  column: ColumnRows,
  database: Database,
  job: Job,
): Promise<Statistics> {
  const { table, position, only } = column;
  const { type } = table.column(position);
  const rowCount = only?.length ?? table.description.rowCount;
  const counts = (count: number): Statistics['facts'] =>
    facts(['Values', count], ['Missing', rowCount - count]);

  if (type.kind !== 'integer' && type.kind !== 'float' && !('unit' in type)) {
    const { total, gaps, values } = await distinct(column, database, job);
    const present = values.filter(({ value }) => !isGapValue(value)).slice(0, BARS);
    return {
      facts: [
        ...counts(rowCount - gaps),
        ...facts(
          ['Distinct', total - Math.sign(gaps)],
          ['Most frequent', present[0]?.value ?? null],
        ),
      ],
      bars: present.map(({ value, count }) => ({ label: valueText(value), count })),
    };
  }

  const relations = new Map([['t', relationOf(table, [await keyFeed(table, position)], only)]]);
  const result = await database.run(
    'SELECT k FROM t WHERE k IS NOT NULL ORDER BY k',
    relations,
    job,
  );
  try {
    const sorted = new Sorted(result, type, job);
    const rest = sorted.count > 0 ? await sorted.describe() : { facts: [], bars: [] };
    return { facts: [...counts(sorted.count), ...rest.facts], bars: rest.bars };
  } finally {
    result.close();
  }
}

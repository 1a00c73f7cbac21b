import { Fault } from '../../../protocol/fault';
import type { SortKey } from '../../../protocol/query-requests';
import type { Span } from '../../../protocol/view';
import type { Job } from '../jobs/job';
import { slices } from '../tables/spans';
import type { Table } from '../tables/table';
import { keyFeed, ROW_FEED } from './column/key-feed';
import type { Node } from './parse';
import { RowList } from './row-list';
import { matches } from './scan/matches';
import { listed } from './scan/rows';
import type { Database } from './sql/database';
import { relationOf } from './sql/relation';
import type { Result } from './sql/result';

const ROWS_A_PAGE = 2 ** 20;

/** Some rows of a table, in some order. It only grows at its end, so a position always means the same row. */
export class Selection {
  /** Rising. Without, all rows match. */
  readonly matches: RowList | undefined;
  isComplete = false;
  decoded = 0;
  private order: Result | undefined;
  private isClosed = false;

  constructor(
    readonly tableRows: number,
    private readonly conditions: Node[],
    private readonly keys: SortKey[],
    private readonly range: Span = { start: 0, count: tableRows },
  ) {
    this.matches = conditions.length > 0 || range.count < tableRows ? new RowList() : undefined;
  }

  get length(): number {
    if (this.keys.length > 0) return this.order?.description.rowCount ?? 0;
    return this.matches?.length ?? this.tableRows;
  }

  get isSorted(): boolean {
    return this.keys.length > 0;
  }

  async fill(table: Table, database: Database, job: Job): Promise<void> {
    if (this.keys.length > 0) database.warmUp();
    if (this.matches) await this.scan(table, this.matches, job);
    if (this.keys.length > 0) this.order = await this.sorted(table, database, job);

    if (this.isClosed) this.order?.close();
    this.isComplete = true;
  }

  /** The numbers in the table of the rows at these positions. */
  async rows(span: Span): Promise<Float64Array> {
    if (span.start + span.count > this.length)
      throw new Fault('those rows lie outside the selection');
    if (!this.order) return this.matches?.read(span) ?? listed(span);

    const [vector] = await this.order.read(span, [0]);
    return vector?.values as Float64Array;
  }

  /** The same for positions in any order. */
  async rowsAt(positions: Float64Array): Promise<Float64Array> {
    const rows = new Float64Array(positions.length);
    const first = positions.reduce((least, position) => Math.min(least, position), Infinity);
    const end = positions.reduce((most, position) => Math.max(most, position + 1), 0);

    for (const span of slices({ start: first, count: end - first }, ROWS_A_PAGE)) {
      const page = await this.rows(span);
      positions.forEach((position, at) => {
        if (position >= span.start && position < span.start + span.count)
          rows[at] = page[position - span.start] as number;
      });
    }
    return rows;
  }

  /** The reverse. */
  async positionOf(row: number, job: Job): Promise<number> {
    const start = this.matches?.countBefore(row) ?? row;
    if (!this.order && start < this.length && (await this.rows({ start, count: 1 }))[0] === row)
      return start;

    for (const span of slices({ start: 0, count: this.order ? this.length : 0 }, ROWS_A_PAGE)) {
      const offset = (await this.rows(span)).indexOf(row);
      if (offset >= 0) return span.start + offset;
      await job.pause();
    }
    throw new Fault(`row ${row} is not among the rows that are shown`);
  }

  close(): void {
    this.isClosed = true;
    this.matches?.close();
    this.order?.close();
  }

  private async scan(table: Table, list: RowList, job: Job): Promise<void> {
    const { start, count: total } = this.range;
    for await (const { rows, upTo, decoded } of matches(table, this.conditions, this.range)) {
      if (this.isClosed) throw new Fault('Cancelled', { code: 'cancelled' });
      list.append(rows);
      this.decoded += decoded;
      await job.pause(() => ({ done: upTo - start, total, unit: 'rows', found: this.length }));
    }
  }

  /** As in pandas, gaps come last either way, and rows with equal keys keep their order. */
  private async sorted(table: Table, database: Database, job: Job): Promise<Result> {
    const feeds = [ROW_FEED];
    for (const [at, { column }] of this.keys.entries())
      feeds.push(await keyFeed(table, column, `k${at}`));

    const order = this.keys.map(
      ({ descending }, at) => `k${at} ${descending ? 'DESC' : 'ASC'} NULLS LAST`,
    );
    const relations = new Map([['t', relationOf(table, feeds, this.matches)]]);
    return database.run(`SELECT r FROM t ORDER BY ${order.join(', ')}, r`, relations, job);
  }
}

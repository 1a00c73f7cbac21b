import type { Column, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Span, TableDescription } from '../../../protocol/view';
import type { Dataset } from '../hdf5/dataset';
import type { Direct } from './direct';
import { positionsNamed, type Categories, type Table } from './table';

const MAX_COLUMNS = 100_000;

interface Part {
  path: string;
  table: Table;
}

/** Tables that share their rows, side by side, under the index of the first. */
export class JoinedTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];
  private readonly origins: (Part & { position: number; name: string })[];

  constructor(readonly parts: [Part, ...Part[]]) {
    const [first] = parts;
    const { rowCount, indexColumns } = first.table.description;

    const other = parts.find(({ table }) => table.description.rowCount !== rowCount);
    if (other) {
      const lengths = `${first.path} has ${rowCount} rows and ${other.path} has ${other.table.description.rowCount}`;
      throw new Fault(`${lengths}, so they cannot be queried as one`);
    }
    if (parts.reduce((sum, { table }) => sum + table.description.columnCount, 0) > MAX_COLUMNS) {
      throw new Fault(`tables that are queried as one may have ${MAX_COLUMNS} columns in all`);
    }

    this.origins = parts.flatMap((part) => {
      const { columnCount, indexColumns: own } = part.table.description;
      const columns = Array.from({ length: columnCount }, (_, position) => ({
        ...part,
        position,
        name: part.table.column(position).name,
      }));
      return part === first ? columns : columns.slice(own);
    });
    this.description = {
      layout: 'tables side by side',
      rowCount,
      columnCount: this.origins.length,
      indexColumns,
    };
    this.datasets = parts.flatMap(({ table }) => table.datasets);
  }

  /** The table that a column comes from, and its position there. */
  origin(position: number): Part & { position: number } {
    const origin = this.origins[position];
    if (!origin) throw new RangeError(`there is no column ${position}`);
    return origin;
  }

  column(position: number): Column {
    const origin = this.origin(position);
    return origin.table.column(origin.position);
  }

  findColumns(name: string): number[] {
    return positionsNamed(this.origins, name);
  }

  direct(position: number): Direct | undefined {
    const origin = this.origin(position);
    return origin.table.direct?.(origin.position);
  }

  categories(position: number): Categories | undefined {
    const origin = this.origin(position);
    return origin.table.categories?.(origin.position);
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const vectors = new Map<number, Vector | undefined>();
    for (const table of new Set(this.parts.map((part) => part.table))) {
      const own = columns.filter((column) => this.origin(column).table === table);
      const read =
        own.length > 0
          ? await table.read(
              rows,
              own.map((column) => this.origin(column).position),
            )
          : [];
      own.forEach((column, at) => vectors.set(column, read[at]));
    }
    return columns.map((column) => vectors.get(column) ?? { values: [] });
  }
}

import type { Column, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { printJson } from '../../../../protocol/json';
import type { Span, TableDescription } from '../../../../protocol/view';
import type { Dataset } from '../../hdf5/dataset';
import type { Direct } from '../../tables/direct';
import { positionsNamed, type Categories, type Table } from '../../tables/table';

const MOST_COLUMNS = 100_000;

/** The columns that all files must have, with the order of those that have ordered categories. */
export interface Schema {
  columns: (Column & { order?: string })[];
  indexColumns: number;
}

export async function schemaOf(table: Table): Promise<Schema> {
  const { columnCount, indexColumns, axes = [], layoutError } = table.description;
  if (layoutError) throw new Fault(layoutError);
  if (axes.length > 2)
    throw new Fault(
      `it has ${axes.length} dimensions; a master file with a virtual dataset can stack those`,
    );
  if (columnCount > MOST_COLUMNS) throw new Fault('it has more than 100,000 columns');

  const columns = [];
  for (let at = 0; at < columnCount; at++) {
    const categories = table.categories?.(at);
    columns.push({
      ...table.column(at),
      ...(categories?.isOrdered && { order: printJson(await categories.labels()) }),
    });
  }
  return { columns, indexColumns };
}

/** Where each of the wanted columns is among one's own. Texts may differ in width. */
export function placesOf(wanted: Schema, own: Schema, first: string): number[] {
  const left = new Map<string, number[]>();
  own.columns.forEach(({ name }, at) => left.set(name, [...(left.get(name) ?? []), at]));
  const kindOf = ({ type, label, unit }: Column): string =>
    JSON.stringify([type, type.kind === 'text' || label.replace(/\(\d+\)/, ''), unit]);
  const words = ({ label, unit }: Column): string => (unit ? `${label} in ${unit}` : label);

  const places = wanted.columns.map((column) => {
    const [name, at = -1] = [JSON.stringify(column.name), left.get(column.name)?.shift()];
    const found = own.columns[at];
    if (!found) throw new Fault(`it has no column ${name}, which ${first} has`);
    if (kindOf(found) !== kindOf(column))
      throw new Fault(`its column ${name} is ${words(found)}, but ${words(column)} in ${first}`);
    if (found.order !== column.order)
      throw new Fault(`its column ${name} has other ordered categories than in ${first}`);
    return at;
  });

  const [extra] = [...left].find(([, rest]) => rest.length > 0) ?? [];
  if (extra !== undefined)
    throw new Fault(`it has a column ${JSON.stringify(extra)}, which ${first} lacks`);
  return places;
}

/** One file's table with the columns of all, of which the last names the file. */
export class PartTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];

  constructor(
    private readonly table: Table,
    private readonly schema: Schema,
    private readonly places: number[],
    private readonly name: string,
  ) {
    const { layout, rowCount } = table.description;
    this.description = {
      layout,
      rowCount,
      columnCount: schema.columns.length,
      indexColumns: schema.indexColumns,
    };
    this.datasets = table.datasets;
  }

  column(position: number): Column {
    return this.schema.columns[position] as Column;
  }

  findColumns(name: string): number[] {
    return positionsNamed(this.schema.columns, name);
  }

  direct(position: number): Direct | undefined {
    const place = this.places[position];
    return place === undefined ? undefined : this.table.direct?.(place);
  }

  categories(position: number): Categories | undefined {
    const place = this.places[position];
    return place === undefined ? undefined : this.table.categories?.(place);
  }

  async read(rows: Span, columns: number[]): Promise<Vector[]> {
    const places = columns.flatMap((position) => this.places[position] ?? []);
    const vectors = places.length > 0 ? await this.table.read(rows, places) : [];
    return columns.map((position) =>
      position < this.places.length
        ? (vectors.shift() as Vector)
        : { values: new Array<string>(rows.count).fill(this.name) },
    );
  }
}

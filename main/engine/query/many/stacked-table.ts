import type { Column, Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Span, TableDescription, View } from '../../../../protocol/view';
import type { Many } from '../../hdf5/content';
import type { Dataset } from '../../hdf5/dataset';
import type { Hdf5Object } from '../../hdf5/object';
import { ahead } from '../../jobs/ahead';
import { Job } from '../../jobs/job';
import { blankLike } from '../../tables/arrays/pick';
import { tableOf } from '../../tables/open-table';
import { positionsNamed, type Categories, type Table } from '../../tables/table';
import { BulkReader, flat } from '../scan/bulk-reader';
import { PartTable, placesOf, schemaOf, type Schema } from './part-table';

const FILES_AT_ONCE = 8;
/** For fewer rows, listing the chunks for the kernel costs more than it saves. */
const LEAST_FOR_KERNEL = 4096;

type Mode = View['mode'];

interface Part extends Span {
  file: string;
  name: string;
  places: number[];
}

function joined(vectors: Vector[], lengths: number[]): Vector {
  const [only, another] = vectors;
  const failed = vectors.find(({ error }) => error);
  if (failed || !another) return failed ?? only ?? { values: [] };

  const length = lengths.reduce((sum, own) => sum + own);
  const isAlike = vectors.every(({ values }) => values.constructor === another.values.constructor);
  const [values, missing] = [
    blankLike(isAlike ? another.values : [], length),
    new Uint8Array(length),
  ];
  let first = 0;
  vectors.forEach((vector, at) => {
    if (!Array.isArray(values)) values.set(vector.values as never, first);
    else
      for (let row = 0; row < vector.values.length; row++)
        values[first + row] = vector.values[row] ?? null;
    if (vector.missing) missing.set(vector.missing, first);
    first += lengths[at] ?? 0;
  });
  return { values, ...(missing.includes(1) && { missing }) };
}

/** The tables at one path in many files, one below another. */
export class StackedTable implements Table {
  readonly description: TableDescription;
  readonly datasets: Dataset[];

  private constructor(
    private readonly object: Hdf5Object,
    private readonly mode: Mode,
    private readonly first: Table,
    private readonly schema: Schema,
    private readonly parts: Part[],
  ) {
    const rowCount = parts.reduce((sum, { count }) => sum + count, 0);
    const { columns, indexColumns } = schema;
    this.description = {
      layout: 'many files as one',
      rowCount,
      columnCount: columns.length,
      indexColumns,
    };
    this.datasets = first.datasets;
  }

  static async of(object: Hdf5Object, mode: Mode, many: Many): Promise<StackedTable> {
    const first = await tableOf(object, { mode });
    const wanted = await schemaOf(first);

    async function partOf({ file, name }: Many['files'][number]): Promise<Omit<Part, 'start'>> {
      const { content, release } = await many.hold(file);
      try {
        const table = await tableOf(await content.object(object.path), { mode });
        const places = placesOf(wanted, await schemaOf(table), many.files[0].name);
        return { file, name, places, count: table.description.rowCount };
      } catch (error) {
        throw new Fault(`${name}: ${Fault.from(error).message}`);
      } finally {
        release();
      }
    }

    const [parts, job]: [Part[], Job] = [[], new Job()];
    for await (const part of ahead(many.files, FILES_AT_ONCE, partOf)) {
      const { start = 0, count = 0 } = parts.at(-1) ?? {};
      parts.push({ ...part, start: start + count });
      await job.pause();
    }

    let name = 'file';
    while (first.findColumns(name).length > 0) name = `source_${name}`;
    const columns = [...wanted.columns, { name, type: { kind: 'text' }, label: 'text' } as const];
    return new StackedTable(object, mode, first, { ...wanted, columns }, parts);
  }

  column(position: number): Column {
    const { order, ...column } = this.schema.columns[position] as Schema['columns'][number];
    return column;
  }

  findColumns(name: string): number[] {
    return positionsNamed(this.schema.columns, name);
  }

  /** Only ordered ones are sure to be the same in all files. */
  categories(position: number): Categories | undefined {
    return this.schema.columns[position]?.order === undefined
      ? undefined
      : this.first.categories?.(position);
  }

  /** The files that hold these rows, each open until the next is asked for. `rows` are then its own. */
  async *partsIn({
    start,
    count,
  }: Span): AsyncGenerator<{ table: Table; rows: Span; offset: number }> {
    const { object, mode, schema } = this;
    for (const part of this.parts) {
      const [from, to] = [
        Math.max(start, part.start),
        Math.min(start + count, part.start + part.count),
      ];
      if (from >= to) continue;

      const { content, release } = await (object.content.options.many as Many).hold(part.file);
      try {
        const own = await tableOf(await content.object(object.path), { mode });
        const table = new PartTable(own, schema, part.places, part.name);
        yield { table, rows: { start: from - part.start, count: to - from }, offset: part.start };
      } finally {
        release();
      }
    }
  }

  async read(span: Span, columns: number[]): Promise<Vector[]> {
    const [pieces, lengths]: [Vector[][], number[]] = [[], []];
    for await (const { table, rows } of this.partsIn(span)) {
      const reader = rows.count >= LEAST_FOR_KERNEL && (await BulkReader.of(table, columns));
      const strips = reader && (await reader.read(rows).catch(() => undefined));
      pieces.push(strips ? strips.map(flat) : await table.read(rows, columns));
      lengths.push(rows.count);
    }
    return columns.map((_, at) =>
      joined(
        pieces.map((piece) => piece[at] as Vector),
        lengths,
      ),
    );
  }
}

const stacked = new WeakMap<Hdf5Object, Partial<Record<Mode, Promise<Table>>>>();

/** The rows that the user means by an object: its own, or those of all files that are open as one. */
export function rowsOf(object: Hdf5Object, view: Pick<View, 'mode' | 'plane'>): Promise<Table> {
  const { many } = object.content.options;
  if (!many) return tableOf(object, view);

  const known = stacked.get(object) ?? {};
  stacked.set(object, known);
  return (known[view.mode] ??= StackedTable.of(object, view.mode, many));
}

/** The rows and columns that an export takes. */
import type { Column } from '../../../protocol/column';
import type { Span } from '../../../protocol/view';
import { BulkReader, type Strip } from '../query/scan/bulk-reader';
import { alignedSlices, listed, sizeOf } from '../query/scan/rows';
import { readListed } from '../query/selected-table';
import type { Selection } from '../query/selection';
import type { RelationBatch } from '../query/sql/relation';
import { positionsIn, slices } from '../tables/spans';
import type { Categories, Table } from '../tables/table';
import { Fault } from '../../../protocol/fault';
import type { SourceArray } from './binary/source-array';
import { distinctNames } from './rows';
import { shuffled } from './shuffle';

const MOST_COLUMNS = 100_000;
/** Each batch of sorted rows may touch every chunk of the file, so they are few and large. */
const UNORDERED_CELLS = 2 ** 23;
/** Each batch has its distinct texts decoded, so larger ones than a query's pay. */
const LARGER_BATCHES = 8;

export interface ExtractColumn extends Column {
  categories?: Categories | undefined;
  isIndex?: boolean;
}

export interface Extract {
  columns: ExtractColumn[];
  rowCount: number;
  /** One pass. No batch is empty. */
  batches(): AsyncGenerator<RelationBatch>;
  /** Whether its source is an array, whose columns have no names. */
  isMatrix: boolean;
  /** The same values as they are stored, where they are a block of an array. */
  array?: SourceArray | undefined;
}

export interface Choice {
  positions?: number[] | undefined;
  selection?: Selection | undefined;
  /** Of the selection, or else of the table. */
  rows?: Span | undefined;
  shuffle?: number | undefined;
}

/** To pandas, NaN is the missing value of floats. */
function withNaNMissing({ vector, codes }: Strip): Strip {
  const { values, missing } = vector;
  if (!(values instanceof Float64Array || values instanceof Float32Array) || !values.includes(NaN))
    return { vector, codes };
  return {
    vector: {
      values,
      missing: new Uint8Array(values.length).map((_, row) =>
        missing?.[row] || Number.isNaN(values[row]) ? 1 : 0,
      ),
    },
    codes,
  };
}

export function named<Named extends { name: string }>(columns: Named[]): Named[] {
  return distinctNames(columns.map(({ name }, at) => name || `column_${at + 1}`)).map(
    (name, at) => ({ ...(columns[at] as Named), name }),
  );
}

export function extractOf(
  table: Table,
  { positions: chosen, selection, rows: given, shuffle }: Choice,
): Extract {
  const { columnCount, indexColumns, layout, axes } = table.description;
  if ((chosen?.length ?? columnCount) > MOST_COLUMNS)
    throw new Fault(`over ${MOST_COLUMNS} columns cannot be exported; choose fewer`);
  const positions = chosen ?? positionsIn({ start: 0, count: columnCount });
  const rows = given ?? { start: 0, count: selection?.length ?? table.description.rowCount };
  const wanted = [...new Set(positions)];

  async function* unordered(): AsyncGenerator<[number, Strip[]]> {
    const place = shuffle === undefined ? undefined : shuffled(rows.count, shuffle);
    for (const part of slices(
      { start: 0, count: rows.count },
      Math.ceil(UNORDERED_CELLS / Math.max(8, wanted.length)),
    )) {
      const places = listed(part).map((at) => rows.start + (place?.(at) ?? at));
      const vectors = await readListed(
        table,
        selection ? await selection.rowsAt(places) : places,
        wanted,
      );
      for (const { error } of vectors) if (error) throw Fault.revive(error);
      yield [part.count, vectors.map((vector) => ({ vector }))];
    }
  }

  async function* inOrder(): AsyncGenerator<[number, Strip[]]> {
    const reader = await BulkReader.of(table, wanted);
    const size = reader.rowsABatch * (reader.isQuick ? LARGER_BATCHES : 1);
    function* matches(list: NonNullable<Selection['matches']>): Generator<Float64Array> {
      for (const part of slices(rows, size)) yield list.read(part);
    }
    for await (const [part, strips] of reader.batches(
      selection?.matches ? matches(selection.matches) : alignedSlices(rows, size),
    ))
      yield [sizeOf(part), strips];
  }

  const isPandas = layout?.startsWith('pandas') ?? false;
  return {
    columns: named(
      positions.map((at) => ({
        ...table.column(at),
        categories: table.categories?.(at),
        isIndex: at < indexColumns,
      })),
    ),
    rowCount: rows.count,
    isMatrix:
      axes !== undefined
        ? table.description.plane?.columnAxis !== null || columnCount === 1
        : !layout && columnCount === 1 && table.datasets[0]?.type.class !== 'compound',
    async *batches() {
      const places = new Map(wanted.map((position, at) => [position, at]));
      for await (const [count, all] of shuffle !== undefined || selection?.isSorted
        ? unordered()
        : inOrder()) {
        const strips = positions.map((position) => all[places.get(position) ?? 0] as Strip);
        if (count > 0) yield { count, strips: isPandas ? strips.map(withNaNMissing) : strips };
      }
    },
  };
}

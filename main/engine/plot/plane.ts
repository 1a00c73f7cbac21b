/** A rectangle of a table as numbers, in strips of rows. */
import type { NumberArray } from '../../../protocol/column';
import type { Part } from '../../../protocol/plot';
import type { Span } from '../../../protocol/view';
import { fieldsOf, isComplex, type ComplexType } from '../hdf5/data-type';
import type { Dataset } from '../hdf5/dataset';
import { Grid } from '../hdf5/grid';
import { countOf, type Elements } from '../hdf5/values/elements';
import { columnTypeOf, decodeVector } from '../hdf5/values/vector';
import { ahead, BATCHES_AHEAD } from '../jobs/ahead';
import type { Job } from '../jobs/job';
import { alignedSlices } from '../query/scan/rows';
import { ArrayPlane } from '../tables/array-plane';
import { ArrayTable } from '../tables/array-table';
import type { Table } from '../tables/table';
import { COMPLEX_PARTS, doublesOf } from './doubles';

const CELLS_A_STRIP = 2 ** 19;
const LARGEST_STRIP = 2 ** 23;

export type Numbers = Exclude<NumberArray, BigInt64Array | BigUint64Array>;

export interface Rectangle {
  table: Table;
  rows: Span;
  columns: Span;
  /** With these, only every so many rows and columns are read. */
  steps?: [number, number];
  part: Part | undefined;
  job: Job;
}

/** Positions count the rows and columns that are read, from the corner of the rectangle. */
export interface Strip {
  first: number;
  height: number;
  width: number;
  values: Numbers;
  down: number;
  across: number;
}

const grids = new WeakMap<Dataset, Promise<Grid>>();

function numbersIn(elements: Elements, part: Part = 'amplitude'): Numbers {
  const { type } = elements;
  if (isComplex(type)) {
    const strand = { stride: type.size, count: countOf(elements) };
    const [real, imaginary] = fieldsOf(type as ComplexType).map(
      (field) => decodeVector(elements, { ...field, ...strand }).values as Float64Array,
    );
    return new Float64Array(strand.count).map((_, at) =>
      COMPLEX_PARTS[part](real?.[at] ?? NaN, imaginary?.[at] ?? NaN),
    );
  }

  const vector = decodeVector(elements);
  const { values } = vector;
  const isPlain =
    !Array.isArray(values) &&
    !(values instanceof BigInt64Array || values instanceof BigUint64Array);
  return isPlain ? values : doublesOf(vector, columnTypeOf(type));
}

async function readStored(
  table: ArrayTable,
  rectangle: Rectangle,
  first: number,
  height: number,
  width: number,
): Promise<Strip> {
  const { rows, columns, steps: [rowStep, columnStep] = [1, 1], part } = rectangle;
  const { dataset, description } = table;
  if (!grids.has(dataset)) grids.set(dataset, Grid.of(dataset));

  const plane = new ArrayPlane(dataset.shape ?? [], description.plane);
  const spans = [
    { start: rows.start + first * rowStep, count: height },
    { start: columns.start, count: width },
  ] as const;
  const block = plane.selection(...spans);
  const step = block.start.map((_, axis) =>
    axis === plane.rowAxis ? rowStep : axis === description.plane?.columnAxis ? columnStep : 1,
  );

  const elements = await (
    await (grids.get(dataset) as Promise<Grid>)
  ).read(rowStep * columnStep > 1 ? { ...block, step } : block);
  const [down, across] = plane.strides(...spans);
  return {
    first,
    height,
    width,
    values: numbersIn({ ...elements, isSpare: true }, part),
    down,
    across,
  };
}

async function readShown(
  table: Table,
  rectangle: Rectangle,
  first: number,
  height: number,
  width: number,
): Promise<Strip> {
  const { rows, columns, steps: [rowStep, columnStep] = [1, 1], part } = rectangle;
  const positions = Array.from({ length: width }, (_, at) => columns.start + at * columnStep);
  const vectors = await table.read(
    { start: rows.start + first * rowStep, count: height },
    positions,
  );

  const values = new Float64Array(height * width);
  vectors.forEach((vector, at) =>
    values.set(doublesOf(vector, table.column(positions[at] ?? 0).type, part), at * height),
  );
  return { first, height, width, values, down: 1, across: height };
}

export async function* stripsOf(rectangle: Rectangle): AsyncGenerator<Strip> {
  const { table, rows, columns, steps: [rowStep, columnStep] = [1, 1], job } = rectangle;
  const [total, width] = [Math.ceil(rows.count / rowStep), Math.ceil(columns.count / columnStep)];
  const { plane } = table.description;
  const isStored = table instanceof ArrayTable && plane !== undefined && plane.columnAxis !== null;

  const chunk = Math.ceil(
    (table.datasets[0]?.storage.chunks?.[plane?.rowAxis ?? 0] ?? 1) / rowStep,
  );
  const wanted = Math.ceil(CELLS_A_STRIP / Math.max(1, width));
  const size =
    !isStored && rowStep > 1
      ? 1
      : chunk * width > LARGEST_STRIP
        ? Math.ceil(LARGEST_STRIP / width)
        : Math.ceil(wanted / chunk) * chunk;
  const shift = rowStep === 1 ? rows.start : 0;

  const read = ({ start, count }: Span): Promise<Strip> =>
    isStored
      ? readStored(table, rectangle, start - shift, count, width)
      : readShown(table, rectangle, start - shift, count, width);
  for await (const strip of ahead(
    alignedSlices({ start: shift, count: width > 0 ? total : 0 }, size),
    isStored && rowStep * columnStep === 1 ? BATCHES_AHEAD : 1,
    read,
  )) {
    yield strip;
    await job.pause(() => ({ done: strip.first + strip.height, total, unit: 'rows' }));
  }
}

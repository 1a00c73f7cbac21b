/** A plane at the resolution of the screen, and the figures that are read off it. */
import { Fault } from '../../../protocol/fault';
import type { Tile } from '../../../protocol/plot';
import type { Params, Reply } from '../../../protocol/requests';
import { slices } from '../tables/spans';
import { stripsOf, type Numbers, type Rectangle, type Strip } from './plane';

/** Past this, a tile takes one cell of each block, and not all. */
const MOST_POOLED = 2 ** 27;
const LONGEST_PROFILE = 4096;
const PROFILE_PIECE = 64;

type Pooling = Params<'plotTile'>['pooling'];

interface Pool {
  totals: Float64Array;
  counts: Uint32Array;
  width: number;
  steps: Tile['steps'];
}

/** `value - value` is 0 only for a finite number. */
function pool(
  { first, height, width, values, down, across }: Strip,
  into: Pool,
  isMax: boolean,
): void {
  const { totals, counts, steps } = into;
  const [rowStep, columnStep] = steps;
  for (let row = 0; row < height; row++) {
    let to = Math.floor((first + row) / rowStep) * into.width;
    let from = row * down;
    for (let column = 0; column < width; column += columnStep, to++) {
      let total = totals[to] as number;
      let count = 0;
      for (let left = Math.min(columnStep, width - column); left > 0; left--, from += across) {
        const value = values[from] as number;
        if (value - value !== 0) continue;
        total = !isMax ? total + value : value > total ? value : total;
        count++;
      }
      totals[to] = total;
      (counts[to] as number) += count;
    }
  }
}

/** Adds each run of `step` columns to its total, over one row. */
function addRow(
  values: Numbers,
  from: number,
  width: number,
  step: number,
  totals: Float64Array,
  to: number,
): void {
  for (const last = from + width; from < last; to++) {
    let total = 0;
    for (const end = Math.min(last, from + step); from < end; from++)
      total += values[from] as number;
    (totals[to] as number) += total;
  }
}

/** The same over four rows, which share the cost of the loops. */
function addFourRows(
  values: Numbers,
  from: number,
  down: number,
  width: number,
  step: number,
  totals: Float64Array,
  to: number,
): void {
  for (const last = from + width; from < last; to++) {
    let total = 0;
    for (const end = Math.min(last, from + step); from < end; from++)
      total +=
        (values[from] as number) +
        (values[from + down] as number) +
        (values[from + 2 * down] as number) +
        (values[from + 3 * down] as number);
    (totals[to] as number) += total;
  }
}

/** Whole numbers have no gaps, so their sums need no test and their counts are known. */
function poolWhole({ first, height, width, values, down }: Strip, into: Pool): void {
  const { totals, counts, steps } = into;
  const [rowStep, columnStep] = steps;
  for (let row = 0; row < height;) {
    const rows = Math.min(height - row, rowStep - ((first + row) % rowStep));
    const to = Math.floor((first + row) / rowStep) * into.width;
    const end = row + rows;
    for (; row + 4 <= end; row += 4)
      addFourRows(values, row * down, down, width, columnStep, totals, to);
    for (; row < end; row++) addRow(values, row * down, width, columnStep, totals, to);

    for (let at = 0; at < into.width; at++)
      (counts[to + at] as number) += rows * Math.min(columnStep, width - at * columnStep);
  }
}

function valuesOf({ totals, counts }: Pool, isMax: boolean): Float64Array {
  for (let at = 0; at < totals.length; at++) {
    const count = counts[at] as number;
    totals[at] = count === 0 ? NaN : (totals[at] as number) / (isMax ? 1 : count);
  }
  return totals;
}

export async function plotTile(
  rectangle: Rectangle,
  most: { width: number; height: number },
  pooling: Pooling,
): Promise<Tile> {
  const { rows, columns } = rectangle;
  const steps: Tile['steps'] = [
    Math.max(1, Math.ceil(rows.count / most.height)),
    Math.max(1, Math.ceil(columns.count / most.width)),
  ];
  const [height, width] = [Math.ceil(rows.count / steps[0]), Math.ceil(columns.count / steps[1])];
  const isSampled =
    steps[0] * steps[1] > 1 && (pooling === 'first' || rows.count * columns.count > MOST_POOLED);

  const isMax = pooling === 'max';
  const [totals, counts] = [new Float64Array(height * width), new Uint32Array(height * width)];
  if (isMax) totals.fill(-Infinity);
  const into: Pool = { totals, counts, width, steps: isSampled ? [1, 1] : steps };
  for await (const strip of stripsOf(isSampled ? { ...rectangle, steps } : rectangle)) {
    const hasGaps = strip.values instanceof Float64Array || strip.values instanceof Float32Array;
    if (hasGaps || isMax || strip.across !== 1) pool(strip, into, isMax);
    else poolWhole(strip, into);
  }

  return { values: valuesOf(into, isMax), width, height, steps, rows, columns, isSampled };
}

export async function plotRegion(rectangle: Rectangle): Promise<Reply<'plotRegion'>> {
  let [count, sum, mean, squares, min, max] = [0, 0, 0, 0, Infinity, -Infinity];
  for await (const { values } of stripsOf(rectangle)) {
    for (let at = 0; at < values.length; at++) {
      const value = values[at] as number;
      if (!Number.isFinite(value)) continue;

      // Welford's method, which keeps the digits of a small spread on a large mean.
      const step = value - mean;
      mean += step / ++count;
      squares += step * (value - mean);
      sum += value;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  }
  return { count, sum, mean: sum / count, deviation: Math.sqrt(squares / count), min, max };
}

export async function plotProfile(
  plane: Omit<Rectangle, 'rows' | 'columns'>,
  { from, to }: Pick<Params<'plotProfile'>, 'from' | 'to'>,
): Promise<Reply<'plotProfile'>> {
  const { rowCount, columnCount } = plane.table.description;
  if ([from, to].some(({ row, column }) => row >= rowCount || column >= columnCount))
    throw new Fault('the line leaves the image');

  const [rise, run] = [to.row - from.row, to.column - from.column];
  const longest = Math.max(Math.abs(rise), Math.abs(run));
  const count = Math.min(LONGEST_PROFILE, longest + 1);
  const shareAt = (at: number): number => at / Math.max(1, count - 1);
  const cellAt = (at: number) => ({
    row: Math.round(from.row + shareAt(at) * rise),
    column: Math.round(from.column + shareAt(at) * run),
  });
  const between = (a: number, b: number) => ({ start: Math.min(a, b), count: Math.abs(a - b) + 1 });

  const values = new Float64Array(count);
  for (const piece of slices(
    { start: 0, count },
    Math.ceil((PROFILE_PIECE * count) / (longest + 1)),
  )) {
    const [one, other] = [cellAt(piece.start), cellAt(piece.start + piece.count - 1)];
    const [rows, columns] = [between(one.row, other.row), between(one.column, other.column)];
    for await (const strip of stripsOf({ ...plane, rows, columns })) {
      for (let at = piece.start; at < piece.start + piece.count; at++) {
        const [row, column] = [
          cellAt(at).row - rows.start - strip.first,
          cellAt(at).column - columns.start,
        ];
        if (row >= 0 && row < strip.height)
          values[at] = strip.values[row * strip.down + column * strip.across] ?? NaN;
      }
    }
  }
  return { values, distances: values.map((_, at) => shareAt(at) * Math.hypot(rise, run)) };
}

import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import { batchRows, keyClassOf, laneOf, newScan, type Lane, type Scan } from '../../hdf5/kernel';
import { plainStored } from '../../hdf5/values/elements';
import { blankLike, pick } from '../../tables/arrays/pick';
import type { Direct } from '../../tables/direct';
import type { Table } from '../../tables/table';
import { ahead, BATCHES_AHEAD } from '../../jobs/ahead';
import { alignedSlices, clusters, type Rows } from './rows';

const CELLS_A_BATCH = 262_144;
/** A plain read holds the engine's thread, which the grid needs too. */
const PLAIN_ROWS_A_BATCH = 16_384;

/** Rows of one column. With `codes`, a row's value is the one that its code picks out of `vector`. */
export interface Strip {
  vector: Vector;
  codes?: Uint32Array | undefined;
}

export function flat({ vector, codes }: Strip): Vector {
  return codes
    ? pick(vector, new Int32Array(codes.buffer, codes.byteOffset, codes.length))
    : vector;
}

/** Through HDF5. A column that cannot be read gets a vector with `error`, as from `Table.read`. */
export async function readPlainly(
  table: Table,
  rows: Rows,
  positions: number[],
): Promise<Vector[]> {
  if (positions.length === 0) return [];
  if (!(rows instanceof Float64Array)) return table.read(rows, positions);

  const columns: Vector[] = [];
  let done = 0;
  for (const [span, wanted] of clusters(rows)) {
    (await table.read(span, positions)).forEach((part, at) => {
      const whole = (columns[at] ??= { values: [], missing: new Uint8Array(rows.length) });
      whole.error ??= part.error;
      if (whole.error) whole.values = [];
      else
        copyRows(
          part,
          wanted.map((row) => row - span.start),
          whole,
          done,
        );
    });
    done += wanted.length;
  }
  return positions.map((_, at) => columns[at] ?? { values: [] });
}

/** Rows that are all missing may come in any kind of array, so the first value decides. */
function copyRows(part: Vector, offsets: Float64Array, whole: Vector, first: number): void {
  const missing = whole.missing ?? new Uint8Array(0);
  offsets.forEach((offset, at) => {
    const value = part.missing?.[offset] ? null : (part.values[offset] ?? null);
    if (value === null) missing[first + at] = 1;
    else {
      if (whole.values.length === 0) whole.values = blankLike(part.values, missing.length);
      (whole.values as Record<number, unknown>)[first + at] = value;
    }
  });

  const isLast = first + offsets.length === missing.length;
  if (isLast && whole.values.length === 0) whole.values = blankLike(part.values, missing.length);
}

interface Quick {
  position: number;
  direct: Direct;
  lane: Lane;
}

/** Reads many rows of some columns: with the kernel where it can, and else through HDF5. */
export class BulkReader {
  private readonly scan: Scan | undefined;
  private readonly slow: number[];
  /** The columns of a record share its last read, so plain reads must not interleave. */
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly table: Table,
    private readonly positions: number[],
    private readonly quick: Quick[],
    private readonly lends: boolean,
  ) {
    this.scan = quick.length > 0 ? newScan(quick.map(({ lane }) => lane)) : undefined;
    this.slow = positions.filter((position) => !quick.some((one) => one.position === position));
  }

  /** With `lends`, numbers stay in the kernel's memory, which cannot be passed to another thread. */
  static async of(table: Table, positions: number[], lends = false): Promise<BulkReader> {
    const quick: Quick[] = [];
    for (const position of positions) {
      const direct = table.direct?.(position);
      if (!direct) continue;

      // Anything else is slow to decode, so each distinct value is decoded once.
      const isDense = direct.meaning.kind === 'numbers' || direct.meaning.kind === 'times';
      const lane = await laneOf(direct.line, (isDense && keyClassOf(direct.line.type)) || 'bytes');
      if (lane) quick.push({ position, direct, lane });
    }
    return new BulkReader(table, positions, quick, lends);
  }

  /** Whether the kernel reads all of the columns. */
  get isQuick(): boolean {
    return this.slow.length === 0;
  }

  get rowsABatch(): number {
    const wanted = Math.ceil(CELLS_A_BATCH / Math.max(2, this.positions.length));
    if (this.slow.length > 0) return Math.min(wanted, PLAIN_ROWS_A_BATCH);
    return this.scan
      ? Math.min(
          8 * wanted,
          batchRows(
            this.quick.map(({ lane }) => lane),
            wanted,
          ),
        )
      : wanted;
  }

  /** Batch by batch. `rows` are a span, or batches that are at most `rowsABatch` long. */
  batches(rows: Span | Iterable<Rows>): AsyncGenerator<[Rows, Strip[]]> {
    const parts: Iterable<Rows> = 'start' in rows ? alignedSlices(rows, this.rowsABatch) : rows;
    const width = this.slow.length > 0 ? 1 : BATCHES_AHEAD;
    return ahead(parts, width, async (part) => [part, await this.read(part)]);
  }

  async read(rows: Rows): Promise<Strip[]> {
    // HDF5 has the better words for a damaged chunk, and may read what the kernel could not.
    const strips = await this.gather(rows).catch(() => new Map<number, Strip>());
    const rest = this.positions.filter((position) => !strips.has(position));

    const reading = this.turn.then(() => readPlainly(this.table, rows, rest));
    this.turn = reading.catch(() => undefined);
    (await reading).forEach((vector, at) => {
      if (vector.error) throw Fault.revive(vector.error);
      strips.set(rest[at] ?? -1, { vector });
    });
    return this.positions.map((position) => strips.get(position) as Strip);
  }

  private async gather(rows: Rows): Promise<Map<number, Strip>> {
    const { scan, quick } = this;
    const gathered = await scan?.gather(rows);

    const strips = new Map<number, Strip>();
    for (const [at, { bytes, codes }] of (gathered ?? []).entries()) {
      const { position, direct } = quick[at] as Quick;
      const vector = await direct.decode({
        ...plainStored(bytes),
        type: direct.line.type,
        isSpare: this.lends,
      });
      strips.set(position, { vector, codes });
    }
    return strips;
  }
}

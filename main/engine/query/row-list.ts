import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Span } from '../../../protocol/view';
import { systemFault } from '../hdf5/system-fault';
import { spillFolder } from '../jobs/spill';
import { slices } from '../tables/spans';

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const MOST_IN_MEMORY = 2 ** 21;

/** Row numbers, of which the last few million are in memory, and the others in a file without a name. */
export class RowList {
  private tail = new Float64Array(1024);
  private held = 0;
  private spilled = 0;
  private file: number | undefined;

  get length(): number {
    return this.spilled + this.held;
  }

  append(rows: Float64Array): void {
    if (this.held + rows.length > MOST_IN_MEMORY) this.spill();
    if (this.held + rows.length > this.tail.length) {
      const longer = new Float64Array(
        Math.max(this.held + rows.length, Math.min(MOST_IN_MEMORY, 4 * this.tail.length)),
      );
      longer.set(this.tail.subarray(0, this.held));
      this.tail = longer;
    }
    this.tail.set(rows, this.held);
    this.held += rows.length;
  }

  /** `span` lies within the list. */
  read({ start, count }: Span): Float64Array {
    const rows = new Float64Array(count);
    const early = Math.max(0, Math.min(count, this.spilled - start));
    if (
      early > 0 &&
      readSync(this.file ?? -1, rows, 0, early * BYTES, start * BYTES) !== early * BYTES
    ) {
      throw new Error('the list of matching rows was cut short on disk');
    }

    const first = start + early - this.spilled;
    if (early < count) rows.set(this.tail.subarray(first, first + count - early), early);
    return rows;
  }

  /** In a rising list: how many rows come before `row`. */
  countBefore(row: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const start = Math.floor((low + high) / 2);
      if ((this.read({ start, count: 1 })[0] ?? 0) < row) low = start + 1;
      else high = start;
    }
    return low;
  }

  *batches(size: number): Generator<Float64Array> {
    for (const span of slices({ start: 0, count: this.length }, size)) yield this.read(span);
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    this.file = undefined;
  }

  private spill(): void {
    try {
      if (this.file === undefined) {
        const path = join(spillFolder(), `h5desk-rows-${randomUUID()}`);
        mkdirSync(spillFolder(), { recursive: true });
        this.file = openSync(path, 'wx+', 0o600);
        unlinkSync(path);
      }
      writeFileSync(this.file, this.tail.subarray(0, this.held));
    } catch (error) {
      throw systemFault(error, 'write').at(`Cannot keep the list of rows in ${spillFolder()}`);
    }
    this.spilled += this.held;
    this.held = 0;
  }
}

/**
 * Rows by column in a nameless temporary file. A layout needs the length, the widths and the gaps
 * before its first row, and most take one column after another.
 */
import { randomUUID } from 'node:crypto';
import { closeSync, mkdirSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';

import type { NumberArray, Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import type { Span } from '../../../protocol/view';
import { typeOfForm, type Form } from '../edits/columns/form';
import type { Values } from '../edits/columns/new-values';
import { decodeTexts, widthOf, type Texts } from '../edits/columns/texts';
import { systemFault } from '../hdf5/system-fault';
import { integerArray } from '../hdf5/values/vector';
import { spillFolder } from '../jobs/spill';
import { NOT_A_TIME } from '../tables/arrays/times';
import { isTexts, type Batch, type Heading, type Run } from './rows';

/** Where one batch of a column lies. A batch without any value has no segment. */
interface Segment {
  /** The numbers; or the bounds of the texts, and after them their bytes. */
  at: number;
  missingAt: number | undefined;
}

export interface StagedColumn extends Heading {
  values: Values;
  hasGaps: boolean;
  /** The bytes of the longest text. */
  width: number;
  /** How far from 0 its counts of 64 bits go, as nearly as a double can say. */
  reach: number;
}

function blank(form: Form, count: number): NumberArray {
  if (form.kind === 'integer') return integerArray(form.type, count);
  if (form.kind === 'float')
    return (form.type.size === 8 ? new Float64Array(count) : new Float32Array(count)).fill(NaN);
  return form.kind === 'boolean'
    ? new Uint8Array(count)
    : new BigInt64Array(count).fill(NOT_A_TIME);
}

function reachOf({ values, missing }: Vector): number {
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return 0;

  const [size, isSigned] = [values.length, values instanceof BigInt64Array];
  const halves = new Uint32Array(values.buffer, values.byteOffset, 2 * size);
  let most = 0;
  for (let row = 0; row < size; row++) {
    const high = halves[2 * row + 1] as number;
    const own = Math.abs((isSigned ? high | 0 : high) * 2 ** 32 + (halves[2 * row] as number));
    if (own > most && !missing?.[row]) most = own;
  }
  return most;
}

function shift(bounds: Uint32Array, by: number): void {
  for (let at = 0; at < bounds.length; at++) bounds[at] = (bounds[at] as number) + by;
}

export class Stage {
  rowCount = 0;
  private readonly staged = new Map<
    string,
    { column: StagedColumn; segments: (Segment | undefined)[] }
  >();
  /** The first row of each batch, and then the row count. */
  private readonly starts = [0];
  private readonly file: number;
  private size = 0;

  constructor() {
    const path = join(spillFolder(), `h5desk-stage-${randomUUID()}`);
    this.file = this.onDisk(
      () => (mkdirSync(spillFolder(), { recursive: true }), openSync(path, 'wx+', 0o600)),
    );
    unlinkSync(path);
  }

  get columns(): StagedColumn[] {
    return [...this.staged.values()].map(({ column }) => column);
  }

  /** A column that a batch lacks has gaps there. */
  add({ count, columns }: Batch): void {
    const number = this.starts.length - 1;
    for (const { heading, run } of columns) {
      const { column, segments } = this.entryFor(heading);
      const hasGaps = run.missing?.includes(1) ?? false;
      column.hasGaps ||= hasGaps;
      if (count === 0 || (hasGaps && !run.missing?.includes(0))) continue;

      segments[number] = {
        at: this.keep(run, column),
        missingAt: hasGaps ? this.write(run.missing as Uint8Array) : undefined,
      };
    }

    if (count === 0) return;
    for (const { column, segments } of this.staged.values()) column.hasGaps ||= !segments[number];
    this.starts.push((this.rowCount += count));
  }

  close(): void {
    closeSync(this.file);
  }

  private entryFor(heading: Heading): { column: StagedColumn; segments: (Segment | undefined)[] } {
    const known = this.staged.get(heading.name);
    const segments = known?.segments ?? [];
    const { form } = heading;
    const texts = (rows: Span): Promise<Texts> => Promise.resolve(this.readTexts(segments, rows));
    const values: Values =
      form.kind === 'text'
        ? { type: form, texts, read: async (rows) => decodeTexts(await texts(rows)) }
        : {
            type: typeOfForm(form),
            read: (rows) => Promise.resolve(this.readNumbers(segments, form, rows)),
          };

    const [old, own] = [known?.column.categories, heading.categories];
    const categories =
      old && own && old.labels !== own.labels
        ? { ...old, labels: [...new Set([...old.labels, ...own.labels])] }
        : own;
    const column = {
      hasGaps: this.rowCount > 0,
      width: 0,
      reach: 0,
      ...known?.column,
      ...heading,
      categories,
      values,
    };
    this.staged.set(heading.name, { column, segments });
    return { column, segments };
  }

  private keep(run: Run, column: StagedColumn): number {
    if (!isTexts(run)) {
      column.reach = Math.max(column.reach, reachOf(run));
      return this.write(run.values as NumberArray);
    }

    column.width = Math.max(column.width, widthOf(run));
    const at = this.write(run.bounds);
    this.write(run.bytes);
    return at;
  }

  /** Calls `take` for each part of `rows` that has values, and gives which of the rows are missing. */
  private eachPart(
    segments: (Segment | undefined)[],
    { start, count }: Span,
    take: (at: number, part: { from: number; to: number; count: number; of: number }) => void,
  ): Uint8Array | undefined {
    let missing: Uint8Array | undefined;
    for (
      let number = this.starts.findIndex((first) => first > start) - 1, to = 0;
      to < count;
      number++
    ) {
      const [first, end] = [this.starts[number] as number, this.starts[number + 1] as number];
      const part = {
        from: start + to - first,
        to,
        count: Math.min(count - to, end - start - to),
        of: end - first,
      };
      const segment = segments[number];

      if (segment) take(segment.at, part);
      if (!segment || segment.missingAt !== undefined) {
        const gaps = (missing ??= new Uint8Array(count)).subarray(to, to + part.count).fill(1);
        if (segment?.missingAt !== undefined) this.read(gaps, segment.missingAt + part.from);
      }
      to += part.count;
    }
    return missing;
  }

  private readNumbers(segments: (Segment | undefined)[], form: Form, rows: Span): Vector {
    const values = blank(form, rows.count);
    const missing = this.eachPart(segments, rows, (at, { from, to, count }) =>
      this.read(values.subarray(to, to + count), at + from * values.BYTES_PER_ELEMENT),
    );
    return { values, missing };
  }

  private readTexts(segments: (Segment | undefined)[], rows: Span): Texts {
    const [bounds, parts] = [new Uint32Array(rows.count + 1), [] as Buffer[]];
    let [size, done] = [0, 0];
    const missing = this.eachPart(segments, rows, (at, { from, to, count, of }) => {
      bounds.fill(size, done, to);
      const own = this.read(bounds.subarray(to, (done = to + count + 1)), at + 4 * from);
      const [first, last] = [own[0] as number, own[count] as number];
      parts.push(this.read(Buffer.allocUnsafeSlow(last - first), at + 4 * (of + 1) + first));

      shift(own, size - first);
      size += last - first;
    });
    return {
      bytes: parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts),
      bounds: bounds.fill(size, done),
      missing,
    };
  }

  private write(view: NodeJS.ArrayBufferView): number {
    const at = this.size;
    this.size += view.byteLength;
    for (let done = 0; done < view.byteLength;)
      done += this.onDisk(() =>
        writeSync(this.file, view, done, view.byteLength - done, at + done),
      );
    return at;
  }

  private read<View extends NodeJS.ArrayBufferView>(view: View, at: number): View {
    if (this.onDisk(() => readSync(this.file, view, 0, view.byteLength, at)) === view.byteLength)
      return view;
    throw new Fault('the temporary file is shorter than it was written');
  }

  private onDisk<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw systemFault(error).at(`Cannot keep the rows in ${spillFolder()}`);
    }
  }
}

/** Runs `work` on all rows. Where a late row changes a column's type, they are read once more. */
export async function withStage<T>(
  batches: () => AsyncIterable<Batch>,
  work: (stage: Stage) => Promise<T>,
): Promise<T> {
  for (;;) {
    const stage = new Stage();
    try {
      let isStale = false;
      for await (const batch of batches()) {
        isStale ||= batch.columns.some(({ isRevised }) => isRevised);
        if (!isStale) stage.add(batch);
      }
      if (!isStale) return await work(stage);
    } finally {
      stage.close();
    }
  }
}

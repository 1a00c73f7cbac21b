import { setImmediate } from 'node:timers/promises';

import type { Vector } from '../../../../protocol/column';
import { Fault } from '../../../../protocol/fault';
import { isNumeral, type Input, type Value } from '../../../../protocol/value';
import type { Selection } from '../../hdf5/source';
import { exactValue } from '../../hdf5/values/numeral';
import { lengthOf, readSpan, type LogicalArray } from './logical-array';
import { zerosLike } from './pick';

const ENTRIES_A_READ = 262_144;

/** Compressed rows or columns: line `n` owns the entries `starts[n]` to `starts[n + 1]`. */
export interface SparseParts {
  shape: [rows: number, columns: number];
  /** 0 where a line is a row (CSR), 1 where it is a column (CSC). */
  lineAxis: 0 | 1;
  starts: LogicalArray;
  /** Each entry's position along its line. They may be out of order, and may repeat. */
  positions: LogicalArray;
  values: LogicalArray;
}

/** An entry, and the element of a selected block that it adds to. */
type Hit = [entry: number, element: number];

async function lineStarts(parts: SparseParts, first: number, count: number): Promise<number[]> {
  const { values } = await readSpan(parts.starts, first, count + 1);
  const starts = Array.from({ length: count + 1 }, (_, at) => Number(values[at]));

  const entries = Math.min(lengthOf(parts.positions), lengthOf(parts.values));
  if (starts.some((start, at) => start < (starts[at - 1] ?? 0) || start > entries)) {
    throw new Fault(`the sparse matrix has offsets out of order, or past its ${entries} entries`);
  }
  return starts;
}

/** Since positions need not be sorted, whole lines are searched, a slice at a time. */
async function* hitsIn(parts: SparseParts, { start, count }: Selection): AsyncGenerator<Hit[]> {
  const { lineAxis, shape } = parts;
  const along = lineAxis === 0 ? 1 : 0;
  const [from = 0, width = 0, columns = 0] = [start[along], count[along], count[1]];
  const [lineStride, stride] = lineAxis === 0 ? [columns, 1] : [1, columns];

  const starts = await lineStarts(parts, start[lineAxis] ?? 0, count[lineAxis] ?? 0);
  const end = starts.at(-1) ?? 0;
  let line = 0;

  for (let first = starts[0] ?? 0; first < end; first += ENTRIES_A_READ) {
    const { values } = await readSpan(
      parts.positions,
      first,
      Math.min(ENTRIES_A_READ, end - first),
    );
    const hits: Hit[] = [];

    for (let at = 0; at < values.length; at++) {
      const position = Number(values[at]);
      if (position < 0 || position >= shape[along]) {
        throw new Fault(`an entry at ${position} lies outside the ${shape.join(' × ')} matrix`);
      }
      if (position < from || position >= from + width) continue;

      while (first + at >= (starts[line + 1] ?? end)) line++;
      hits.push([first + at, line * lineStride + (position - from) * stride]);
    }

    if (hits.length > 0) yield hits;
    if (first + ENTRIES_A_READ < end) await setImmediate();
  }
}

/** As NumPy adds: booleans by "or", and complex numbers part by part. */
function sum(a: Value | undefined, b: Value | undefined): Value {
  if (typeof a === 'number' && typeof b === 'number') return a + b;
  if (typeof a === 'bigint' && typeof b === 'bigint') return a + b;
  if (typeof a === 'boolean') return a || Boolean(b);
  if (a instanceof Map && b instanceof Map) {
    return new Map([...a].map(([part, value]) => [part, sum(value, b.get(part))]));
  }
  throw new Fault('the entries of the sparse matrix are not numbers');
}

async function zeros(array: LogicalArray, length: number): Promise<Vector['values']> {
  const { values } = await readSpan(array, 0, 0);
  if (!Array.isArray(values)) return zerosLike(values, length);

  const complexZero = new Map(['r', 'i'].map((part) => [part, 0]));
  return new Array<Value>(length).fill(array.element.type.kind === 'boolean' ? false : complexZero);
}

export function isZero(value: Input): boolean {
  if (value instanceof Map) return [...value.values()].every(isZero);
  return value === false || (isNumeral(value) && exactValue(value.numeral).numerator === 0n);
}

export function sparse(parts: SparseParts): LogicalArray {
  const { shape, starts, positions, values } = parts;
  const lines = shape[parts.lineAxis];
  if (lengthOf(starts) !== lines + 1) {
    throw new Fault(`the sparse matrix needs ${lines + 1} offsets, but has ${lengthOf(starts)}`);
  }
  if (values.shape.length !== 1) throw new Fault('the entries of the sparse matrix are not a list');

  return {
    shape,
    element: values.element,
    datasets: [...values.datasets, ...positions.datasets, ...starts.datasets],

    async read(selection) {
      const [rows = 0, columns = 0] = selection.count;
      const block = await zeros(values, rows * columns);
      const slots: Record<number, Value> = block;

      for await (const hits of hitsIn(parts, selection)) {
        const [first = 0, last = 0] = [hits[0]?.[0], hits.at(-1)?.[0]];
        const entries = (await readSpan(values, first, last - first + 1)).values;
        for (const [entry, at] of hits) slots[at] = sum(slots[at], entries[entry - first]);
      }
      return { values: block };
    },

    async planWrite(index, value) {
      const found: Hit[] = [];
      for await (const hits of hitsIn(parts, { start: index, count: [1, 1] })) {
        found.push(...hits.slice(0, 2));
      }

      const [hit, another] = found;
      if (another) {
        throw new Fault('this cell is the sum of several stored entries; edit them under Raw');
      }
      if (hit) return values.planWrite([hit[0]], value);
      if (isZero(value)) return [];
      throw new Fault('the sparse matrix stores no entry here, and only its entries can be edited');
    },
  };
}

import duckdb, { type Vector as DuckVector } from '@duckdb/node-bindings';

import type { NumberArray, Vector } from '../../../../../protocol/column';
import type { Strip } from '../../scan/bulk-reader';
import { FIXED_TYPES, type WireType } from '../messages';

/** DuckDB's string is four words: its length in bytes, and then up to 12 of them in place. */
const WORDS = 4;
const MOST_IN_PLACE = 12;

/** Copies some rows of a batch into the start of one of DuckDB's vectors. */
export type Filler = (target: DuckVector, start: number, count: number) => void;

function copy(target: DuckVector, { buffer, byteOffset, byteLength }: ArrayBufferView): void {
  duckdb.copy_data_to_vector(target, 0, buffer as ArrayBuffer, byteOffset, byteLength);
}

function isFloats(values: NumberArray): values is Float32Array | Float64Array {
  return values instanceof Float64Array || values instanceof Float32Array;
}

/** NaN is a gap too, as it is to pandas. DuckDB would rank it above every number. */
function gapsOf({ values, missing }: Vector): Uint8Array | undefined {
  const mayLack = Array.isArray(values) || (isFloats(values) && values.includes(NaN));
  let gaps = missing?.includes(1) ? missing : undefined;
  for (let row = 0; mayLack && row < values.length; row++) {
    const value = values[row];
    if (value === null || value !== value) (gaps ??= new Uint8Array(values.length))[row] = 1;
  }
  return gaps;
}

function markGaps(
  target: DuckVector,
  gaps: Uint8Array,
  codes: Strip['codes'],
  start: number,
  count: number,
): void {
  const valid = new Uint32Array(2 * Math.ceil(count / 64));
  for (let row = 0; row < count; row++) {
    if (!gaps[codes ? (codes[start + row] ?? 0) : start + row])
      valid[row >> 5] = (valid[row >> 5] ?? 0) | (1 << row);
  }
  duckdb.vector_ensure_validity_writable(target);
  duckdb.copy_data_to_vector_validity(target, 0, valid.buffer, 0, valid.byteLength);
}

function fixedFiller(type: keyof typeof FIXED_TYPES, { vector: { values }, codes }: Strip): Filler {
  const Kind = FIXED_TYPES[type] as new (length: number) => NumberArray;
  const convert = Kind.name.startsWith('Big') ? BigInt : type === 'BOOLEAN' ? Boolean : Number;

  let entries = values as NumberArray;
  if (!(values instanceof Kind) || type === 'BOOLEAN') {
    const slots: Record<number, unknown> = (entries = new Kind(values.length));
    for (let row = 0; row < values.length; row++)
      slots[row] = convert((values[row] ?? 0) as number);
  }
  if (!codes) return (target, start, count) => copy(target, entries.subarray(start, start + count));

  return (target, start, count) => {
    const picked = new Kind(count);
    for (let row = 0; row < count; row++) picked[row] = entries[codes[start + row] ?? 0] ?? 0;
    copy(target, picked);
  };
}

/** Runs for every row of a query. A loop over the words takes three times as long. */
function pickStrings(entries: Int32Array, codes: Uint32Array, out: Int32Array): void {
  for (let row = 0, to = 0; row < codes.length; row++, to += WORDS) {
    const from = (WORDS * (codes[row] as number)) | 0;
    out[to] = entries[from] as number;
    out[to + 1] = entries[from + 1] as number;
    out[to + 2] = entries[from + 2] as number;
    out[to + 3] = entries[from + 3] as number;
  }
}

function textFiller({ vector: { values }, codes }: Strip, gaps: Uint8Array | undefined): Filler {
  const entries = new Int32Array(WORDS * values.length);
  const bytes = Buffer.from(entries.buffer);
  const long = new Map<number, Buffer>();

  (values as string[]).forEach((text, at) => {
    if (gaps?.[at]) return;
    if (Buffer.byteLength(text) > MOST_IN_PLACE) long.set(at, Buffer.from(text));
    else entries[WORDS * at] = bytes.write(text, 4 * (WORDS * at + 1));
  });

  const picked = new Int32Array(WORDS * duckdb.vector_size());
  return (target, start, count) => {
    if (codes) pickStrings(entries, codes.subarray(start, start + count), picked);
    const first = codes ? 0 : WORDS * start;
    copy(target, (codes ? picked : entries).subarray(first, first + WORDS * count));

    for (let row = 0; row < count && long.size > 0; row++) {
      const text = long.get(codes ? (codes[start + row] ?? 0) : start + row);
      if (text) duckdb.vector_assign_string_element_len(target, row, text);
    }
  };
}

/** The values of a strip for VARCHAR are strings. */
export function fillerOf(type: WireType, strip: Strip): Filler {
  const gaps = gapsOf(strip.vector);
  const fill = type === 'VARCHAR' ? textFiller(strip, gaps) : fixedFiller(type, strip);
  return (target, start, count) => {
    fill(target, start, count);
    if (gaps) markGaps(target, gaps, strip.codes, start, count);
  };
}

/** A query's columns in the types of a Table. */

import { DuckDBTypeId, type DuckDBDataChunk, type DuckDBType } from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';

import type { Column, ColumnType, NumberArray, Vector } from '../../../../../protocol/column';
import type { Value } from '../../../../../protocol/value';
import { timeElement } from '../../../tables/arrays/times';
import { FIXED_TYPES } from '../messages';

export interface ResultColumn {
  column: Column;
  /** The SQL that gives what is kept, from the name of the query's column. */
  kept: (name: string) => string;
  /** The array that holds what is kept, where one does. */
  Kind: (new (length: number) => NumberArray) | undefined;
}

const asItIs = (name: string): string => name;

function finite(keep: (name: string) => string = asItIs): ResultColumn['kept'] {
  return (name) =>
    `CASE WHEN isinf(${name}) THEN error('an infinite time cannot be shown; cast it to VARCHAR') ELSE ${keep(name)} END`;
}

const TIMES: Record<string, [Extract<ColumnType, { unit: unknown }>, ResultColumn['kept']]> = {
  DATE: [{ kind: 'time', unit: 'D' }, finite((name) => `${name} - DATE '1970-01-01'`)],
  TIMESTAMP_S: [{ kind: 'time', unit: 's' }, finite()],
  TIMESTAMP_MS: [{ kind: 'time', unit: 'ms' }, finite()],
  TIMESTAMP: [{ kind: 'time', unit: 'us' }, finite()],
  TIMESTAMP_NS: [{ kind: 'time', unit: 'ns' }, finite()],
  TIMESTAMP_TZ: [{ kind: 'time', unit: 'us', zone: 'UTC' }, finite()],
  INTERVAL: [{ kind: 'duration', unit: 'us' }, (name) => `epoch_us(${name})`],
};

export function resultColumn(name: string, type: DuckDBType): ResultColumn {
  const id = DuckDBTypeId[type.typeId];
  const make = (
    kind: ColumnType,
    label: string,
    Kind?: ResultColumn['Kind'],
    cast?: string,
  ): ResultColumn => ({
    column: { name, type: kind, label },
    kept: cast ? (value) => `${value}::${cast}` : asItIs,
    Kind,
  });

  const time = TIMES[id];
  if (time)
    return { column: { name, ...timeElement(time[0]) }, kept: time[1], Kind: BigInt64Array };
  if (id === 'BOOLEAN') return make({ kind: 'boolean' }, 'bool', Uint8Array);
  if (id === 'FLOAT') return make({ kind: 'float' }, 'f32', Float32Array);

  const isDecimal = type.typeId === DuckDBTypeId.DECIMAL;
  if (id === 'DOUBLE' || (isDecimal && type.scale > 0))
    return make({ kind: 'float' }, 'f64', Float64Array, 'DOUBLE');

  const signed = !id.startsWith('U');
  if (isDecimal || id.endsWith('HUGEINT')) {
    return make(
      { kind: 'integer', bits: 128, signed },
      signed ? 'i128' : 'u128',
      undefined,
      signed ? 'HUGEINT' : 'UHUGEINT',
    );
  }
  if (!(id in FIXED_TYPES))
    return make(
      { kind: 'text' },
      id === 'VARCHAR' ? 'text' : id.toLowerCase(),
      undefined,
      'VARCHAR',
    );

  const Kind = FIXED_TYPES[id as keyof typeof FIXED_TYPES];
  const bits = 8 * Kind.BYTES_PER_ELEMENT;
  return make({ kind: 'integer', bits, signed }, `${signed ? 'i' : 'u'}${bits}`, Kind);
}

export function vectorOf({ Kind }: ResultColumn, chunks: DuckDBDataChunk[], at: number): Vector {
  if (!Kind) {
    const values = chunks.flatMap((chunk) => chunk.getColumnValues(at)) as Value[];
    return { values, missing: Uint8Array.from(values, (value) => Number(value === null)) };
  }

  const values = new Kind(chunks.reduce((sum, chunk) => sum + chunk.rowCount, 0));
  const [bytes, missing, size] = [
    new Uint8Array(values.buffer),
    new Uint8Array(values.length),
    values.BYTES_PER_ELEMENT,
  ];
  let first = 0;
  for (const { chunk, rowCount } of chunks) {
    const vector = duckdb.data_chunk_get_vector(chunk, at);
    bytes.set(duckdb.vector_get_data(vector, rowCount * size), first * size);

    const valid = duckdb.vector_get_validity(
      vector,
      8 * Math.ceil(rowCount / 64),
    ) as Uint8Array | null;
    for (let row = 0; valid && row < rowCount; row++)
      missing[first + row] = ~((valid[row >> 3] ?? 0) >> (row & 7)) & 1;
    first += rowCount;
  }
  return { values, ...(missing.includes(1) && { missing }) };
}

/** What passes between the engine's thread and the one that runs DuckDB. */

import type { MessagePort } from 'node:worker_threads';

import type { Column, Vector } from '../../../../protocol/column';
import type { FaultData } from '../../../../protocol/fault';
import type { Span } from '../../../../protocol/view';
import type { Strip } from '../scan/bulk-reader';

/** The types whose values DuckDB holds as a typed array does. */
export const FIXED_TYPES = {
  BOOLEAN: Uint8Array,
  TINYINT: Int8Array,
  UTINYINT: Uint8Array,
  SMALLINT: Int16Array,
  USMALLINT: Uint16Array,
  INTEGER: Int32Array,
  UINTEGER: Uint32Array,
  BIGINT: BigInt64Array,
  UBIGINT: BigUint64Array,
  FLOAT: Float32Array,
  DOUBLE: Float64Array,
  TIMESTAMP_S: BigInt64Array,
  TIMESTAMP_MS: BigInt64Array,
  TIMESTAMP: BigInt64Array,
  TIMESTAMP_NS: BigInt64Array,
};

export type WireType = keyof typeof FIXED_TYPES | 'VARCHAR';

export interface RelationColumn {
  name: string;
  wire: WireType;
  /** SQL before and after the value, which makes it the type that a query sees. */
  wrap?: [string, string];
}

export interface RelationShape {
  id: number;
  name: string;
  columns: RelationColumn[];
  rowCount: number;
}

export interface ResultShape {
  columns: Column[];
  rowCount: number;
}

export interface Calls {
  /** The tables that a query names. Refuses one that may do more than read them. */
  inspect(sql: string): Promise<{ name: string; at: number; end: number }[]>;
  /** Keeps the result as `id`. With `dry`, it only checks names and types. */
  run(id: number, sql: string, relations: RelationShape[], dry: boolean): Promise<ResultShape>;
  read(id: number, rows: Span, positions: number[]): Promise<Vector[]>;
  /** Interrupts a run, or drops its result. */
  drop(id: number): Promise<void>;
  close(): Promise<void>;
}

export interface Call {
  number: number;
  method: keyof Calls;
  args: unknown[];
}

/** Asks for the next batch of one pass over a relation. */
export interface Want {
  pass: number;
  relation: number;
  positions: number[];
}

export type FromWorker =
  Want | { number: number; result: unknown } | { number: number; fault: FaultData };

/** No rows end the pass. */
export type Batch = { pass: number } & ({ count: number; strips: Strip[] } | { error: string });

export interface WorkerStart {
  spillFolder: string;
  /** DuckDB's callbacks cannot wait for a promise. They block on `sent`, and then take from `batches`. */
  batches: MessagePort;
  sent: Int32Array;
}

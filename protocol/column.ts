import { z } from 'zod';

import { faultSchema } from './fault';
import { valueSchema } from './value';

export const timeUnitSchema = z.enum(['D', 's', 'ms', 'us', 'ns']);

/** What a column's values mean, and which array its vector holds them in. */
export const columnTypeSchema = z.discriminatedUnion('kind', [
  /** An integer array, or bigints past 64 bits. `bits` is the width that hex and binary show. */
  z.object({ kind: z.literal('integer'), bits: z.int(), signed: z.boolean() }),
  /** A Float32Array or Float64Array. */
  z.object({ kind: z.literal('float') }),
  /** A Uint8Array of 0 and 1, or values where the stored type allows others. */
  z.object({ kind: z.literal('boolean') }),
  /** Strings. */
  z.object({ kind: z.literal('text') }),
  /** Values from a closed set: enum names, categories, periods. */
  z.object({ kind: z.literal('label') }),
  /** A BigInt64Array of units since 1970 UTC. `zone` is an IANA name or an offset like `+05:30`. */
  z.object({ kind: z.literal('time'), unit: timeUnitSchema, zone: z.string().optional() }),
  /** A BigInt64Array of units. */
  z.object({ kind: z.literal('duration'), unit: timeUnitSchema }),
  /** Values of any other shape: references, lists, compounds, mixed objects. */
  z.object({ kind: z.literal('mixed') }),
]);

export const columnSchema = z.object({
  name: z.string(),
  type: columnTypeSchema,
  /** The type in a few characters, for the header: `f64`, `text(10)`, `time, ns`. */
  label: z.string(),
  unit: z.string().optional(),
});

export type NumberArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | BigInt64Array
  | BigUint64Array
  | Float32Array
  | Float64Array;

/** Consecutive rows of one column. */
export const vectorSchema = z.object({
  values: z.union([
    z.custom<NumberArray>((value) => ArrayBuffer.isView(value)),
    z.array(valueSchema),
  ]),
  /** 1 where the row has no value. What `values` holds there means nothing. */
  missing: z.custom<Uint8Array>((value) => value instanceof Uint8Array).optional(),
  /** Why these rows could not be read; `values` is then empty. */
  error: faultSchema.optional(),
});

export type TimeUnit = z.infer<typeof timeUnitSchema>;
export type ColumnType = z.infer<typeof columnTypeSchema>;
export type Column = z.infer<typeof columnSchema>;
export type Vector = z.infer<typeof vectorSchema>;

import { z } from 'zod';

/** Where an object, region or attribute reference leads. */
export interface Reference {
  path: string;
  /** A region, as `[0:2,3:5]` blocks or `(1,2)` points, joined by spaces. */
  selection?: string;
  attribute?: string;
  /** Set when the target lies in another file. */
  file?: string;
}

/**
 * One stored value, exactly. Integers of more than 32 bits are bigints. A compound is a Map,
 * because a plain object would reorder fields named like numbers and swallow `__proto__`.
 */
export type Value =
  null | boolean | number | bigint | string | Reference | Value[] | Map<string, Value>;

/** A number as it was written. It stays text until the type that must hold it is known. */
export interface Numeral {
  numeral: string;
}

/** A value that an edit brings in. */
export type Input = null | boolean | string | Numeral | Input[] | Map<string, Input>;

export const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$/;

const referenceSchema = z.object({
  path: z.string(),
  selection: z.string().optional(),
  attribute: z.string().optional(),
  file: z.string().optional(),
});

export const valueSchema: z.ZodType<Value> = z.lazy(() =>
  z.union([
    z.null(),
    z.boolean(),
    z.custom<number>((value) => typeof value === 'number'),
    z.bigint(),
    z.string(),
    z.array(valueSchema),
    z.map(z.string(), valueSchema),
    referenceSchema,
  ]),
);

export const inputSchema: z.ZodType<Input> = z.lazy(() =>
  z.union([
    z.null(),
    z.boolean(),
    z.string(),
    z.array(inputSchema),
    z.map(z.string(), inputSchema),
    z.strictObject({ numeral: z.string().regex(NUMERAL) }),
  ]),
);

export function isReference(value: Value | Input): value is Reference {
  return typeof value === 'object' && value !== null && 'path' in value;
}

export function isNumeral(value: Value | Input): value is Numeral {
  return typeof value === 'object' && value !== null && 'numeral' in value;
}

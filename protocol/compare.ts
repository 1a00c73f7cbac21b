import { z } from 'zod';

import { valueSchema } from './value';

/** Two numbers are the same where they differ by at most `absolute + relative × |a|`. */
export const toleranceSchema = z.object({
  absolute: z.number().nonnegative(),
  relative: z.number().nonnegative(),
});

const changedCellSchema = z.object({
  index: z.array(z.number()),
  column: z.string().optional(),
  a: valueSchema,
  b: valueSchema,
});

export const differenceSchema = z.object({
  /** In A, or where it would be there. */
  path: z.string(),
  /** `unknown` is what could not be read, with the cause in `a`. */
  change: z.enum(['added', 'removed', 'changed', 'unknown']),
  /** `object`, `link`, `attribute`, `type`, `shape`, `values`, `column`, `chunks` and so on. */
  what: z.string(),
  /** Of the attribute or the column. */
  name: z.string().optional(),
  a: valueSchema.optional(),
  b: valueSchema.optional(),
  /** How many cells differ, and the first of them. */
  count: z.number().optional(),
  cells: z.array(changedCellSchema).optional(),
  /** It is in how the content is kept, and does not count as a difference. */
  isStorage: z.boolean().optional(),
});

export type Tolerance = z.infer<typeof toleranceSchema>;
export type ChangedCell = z.infer<typeof changedCellSchema>;
export type Difference = z.infer<typeof differenceSchema>;

export function subjectOf({ what, name }: Difference): string {
  return name === undefined ? what : `${what} ${name}`;
}

export function cellPlace({ index, column }: ChangedCell): string {
  if (column !== undefined && index.length === 1) return `row ${index[0]}, ${column}`;
  return [index.length > 0 && `[${index.join(', ')}]`, column].filter(Boolean).join(' ') || 'value';
}

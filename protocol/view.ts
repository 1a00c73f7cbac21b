import { z } from 'zod';

import { columnSchema, vectorSchema } from './column';

const position = z.int().nonnegative();

export const spanSchema = z.object({ start: position, count: position });

/** Which plane of an array the grid shows. */
export const planeSchema = z.object({
  rowAxis: position,
  /** With `null`, the columns are a compound's fields, or the one value. */
  columnAxis: position.nullable(),
  /** A position on every axis; those of the row and column axes are ignored. */
  at: z.array(position),
});

/** One way to see an object as a table. */
export const objectViewSchema = z.object({
  path: z.string(),
  /** `auto` applies the object's layout, `raw` none, and `columns` joins a group's datasets. */
  mode: z.enum(['auto', 'raw', 'columns']),
  plane: planeSchema.optional(),
});

/** What a grid shows. */
export const viewSchema = objectViewSchema.extend({
  /** Tables that share its rows, whose columns follow its own. */
  with: z.array(z.string()).max(100).optional(),
  /** The id of a query's result, which stands in place of the object. */
  result: z.string().optional(),
  /** The id of a selection: only its rows, in its order. */
  selection: z.string().optional(),
});

export const tableSchema = z.object({
  /** The layout in words, such as `pandas table`; `null` for stored values as they are. */
  layout: z.string().nullable(),
  /** Why the object's layout could not be decoded, when stored values are shown instead. */
  layoutError: z.string().optional(),
  rowCount: z.number(),
  columnCount: z.number(),
  /** How many leading columns form the index. */
  indexColumns: z.number(),
  /** Set for an array of two or more dimensions: its axes, and the plane in use. */
  axes: z.array(z.object({ size: z.number(), name: z.string().optional() })).optional(),
  plane: planeSchema.optional(),
});

export const blockSchema = z.object({
  columns: z.array(columnSchema),
  vectors: z.array(vectorSchema),
  /** Cells of this block with unsaved edits, as positions in the whole table. */
  edited: z.array(z.object({ row: z.number(), column: z.number() })),
  /** In a selection: the number that each row has in its table. */
  rowNumbers: z.custom<Float64Array>((value) => value instanceof Float64Array).optional(),
});

/** Over the numbers in a selection. Missing values and NaN are left out. */
export const summarySchema = z.object({
  count: z.number(),
  /** A bigint, and exact, where all of them are integers. */
  sum: z.union([z.bigint(), z.custom<number>((value) => typeof value === 'number')]),
  mean: z.custom<number>((value) => typeof value === 'number'),
});

export type Span = z.infer<typeof spanSchema>;
export type Plane = z.infer<typeof planeSchema>;
export type ObjectView = z.infer<typeof objectViewSchema>;
export type View = z.infer<typeof viewSchema>;
export type TableDescription = z.infer<typeof tableSchema>;
export type Block = z.infer<typeof blockSchema>;
export type Summary = z.infer<typeof summarySchema>;

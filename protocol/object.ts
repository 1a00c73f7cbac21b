import { z } from 'zod';

import { faultSchema } from './fault';
import { valueSchema } from './value';

/** `[]` is a scalar; `null` is an empty dataspace, which holds no value at all. */
const shapeSchema = z.array(z.number()).nullable();

/** A link in a group, with enough of its target to draw a row of the tree. */
export const entrySchema = z.object({
  name: z.string(),
  path: z.string(),
  /** What the link leads to. `table` is an object that a layout shows as one table. */
  kind: z.enum(['group', 'table', 'dataset', 'datatype', 'broken']),
  /** Set for soft and external links. */
  link: z.object({ target: z.string(), file: z.string().optional() }).optional(),
  /** Members of a group. A table has them too when storage is shown. */
  members: z.number().optional(),
  /** A table whose members are objects in their own right, such as the fields of a struct. */
  browsable: z.boolean().optional(),
  /** A group that is one of its own ancestors names that ancestor here, and is not expanded. */
  cycle: z.string().optional(),
  shape: shapeSchema.optional(),
  /** The element type, or the layout of a table: `f64`, `pandas table`. */
  label: z.string().optional(),
  /** Why a broken entry is broken. */
  error: faultSchema.optional(),
});

export const objectSchema = entrySchema.extend({
  /** Facts for the inspector, in order and ready to show: type, shape, chunks, filters, size. */
  facts: z.array(z.object({ name: z.string(), text: z.string(), path: z.string().optional() })),
  /** Set for a dataset. */
  storedShape: shapeSchema.optional(),
  /** What may make the values mislead, such as a missing source of a virtual dataset. */
  warnings: z.array(z.string()),
  /** Set for a group of equally long 1-D datasets, which the `columns` mode shows as a table. */
  offersColumns: z.boolean(),
  /** Set for an object whose author has said how to plot it, and a group that has such a signal. */
  opensAsPlot: z.boolean().optional(),
  /** Set for a table that PyTables can index: the columns that have an index. */
  indexed: z.array(z.string()).optional(),
});

export const attributeSchema = z.object({
  name: z.string(),
  label: z.string(),
  shape: shapeSchema,
  /** Nested lists for an array; `null` beside `error`. */
  value: valueSchema,
  /** What the value stands for, where it is a pickle that PyTables wrote. */
  unpickled: valueSchema.optional(),
  /** The kind to pass to `typedInput` for text typed over this attribute. */
  inputKind: z.enum(['integer', 'float', 'boolean', 'text', 'label', 'mixed']),
  error: faultSchema.optional(),
});

export type Entry = z.infer<typeof entrySchema>;
export type ObjectDescription = z.infer<typeof objectSchema>;
export type Attribute = z.infer<typeof attributeSchema>;

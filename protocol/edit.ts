import { z } from 'zod';

import { inputSchema } from './value';

const position = z.int().nonnegative();

/** Changes one value, found by `index` in a dataset or by `row` and `column` in a table. */
export const setSchema = z.strictObject({
  op: z.literal('set'),
  path: z.string(),
  index: z.array(position).optional(),
  row: position.optional(),
  column: z.string().optional(),
  value: inputSchema,
});

/** Keeps an existing attribute's type unless `type` is given, as `<f4` or `float32`. */
export const setAttributeSchema = z.strictObject({
  op: z.literal('setAttribute'),
  path: z.string(),
  name: z.string().min(1),
  value: inputSchema,
  type: z.string().optional(),
});

/** A command that becomes one step of History. */
export const editSchema = z.discriminatedUnion('op', [setSchema, setAttributeSchema]);

/** A line of an edit script. */
export const commandSchema = z.discriminatedUnion('op', [
  ...editSchema.options,
  z.strictObject({ op: z.literal('undo') }),
  z.strictObject({ op: z.literal('redo') }),
]);

export type SetEdit = z.infer<typeof setSchema>;
export type SetAttributeEdit = z.infer<typeof setAttributeSchema>;
export type Edit = z.infer<typeof editSchema>;
export type Command = z.infer<typeof commandSchema>;

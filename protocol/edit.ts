/** The edit commands. docs/command-line.md says what each does. */
import { z } from 'zod';
import { importOptionsSchema, TABLE_LAYOUTS } from './transfer';
import { inputSchema as value } from './value';
import { objectViewSchema } from './view';

const position = z.int().nonnegative();
const shape = z.array(position).max(32);
const text = z.string();
const name = text.min(1);

function op<Op extends string, Fields extends z.ZodRawShape>(word: Op, fields: Fields) {
  return z.strictObject({ op: z.literal(word), path: text, ...fields });
}

/** For edits of cells. A column is given by its name or its position. */
const column = z.union([text, position]);
const inView = { view: objectViewSchema.omit({ path: true }).optional() };

/** With `typed`, text is read as the grid reads what is typed into a cell. */
const typed = z.boolean().optional();

/** Row numbers. */
const at = z.array(position).min(1).optional();

/** The rows for which all that is given holds. */
const chosenRows = {
  start: position.optional(),
  stop: position.optional(),
  where: name.optional(),
  at,
};

const storage = {
  chunks: z.array(z.int().positive()).max(32).nullable().optional(),
  compression: text.optional(),
  shuffle: z.boolean().optional(),
};

const rows = z.array(z.map(text, value)).min(1);

/** A command that becomes one step of History. */
export const editSchema = z.discriminatedUnion('op', [
  op('set', {
    index: z.array(position).optional(),
    row: position.optional(),
    column: text.optional(),
    value,
  }),
  op('setCells', {
    ...inView,
    row: position.optional(),
    at,
    columns: z.array(column).min(1),
    values: z.array(z.array(value)).min(1),
    typed,
    append: z.boolean().optional(),
  }),
  op('fill', {
    ...inView,
    ...chosenRows,
    columns: z.array(column).min(1),
    value,
    typed,
  }),
  op('replace', { ...inView, column, find: text, with: text, whole: z.boolean().optional() }),
  op('setColumn', { ...inView, column, expression: name, where: name.optional() }),

  op('setAttribute', { name, value, type: text.optional() }),
  op('retypeAttribute', { name, type: text }),
  op('renameAttribute', { name, to: name }),
  op('deleteAttribute', { name }),

  op('createGroup', {}),
  op('createDataset', {
    type: text,
    shape,
    maxShape: z.array(position.nullable()).optional(),
    fill: value.optional(),
    ...storage,
  }),
  op('createTable', {
    layout: z.enum(TABLE_LAYOUTS).optional(),
    columns: z.array(z.strictObject({ name, type: text })).min(1),
  }),
  op('saveQuery', { sql: name, layout: z.enum(TABLE_LAYOUTS).optional() }),
  op('import', { sources: z.array(name).min(1), ...importOptionsSchema.shape }),
  op('link', { kind: z.enum(['hard', 'soft', 'external']), target: name, file: name.optional() }),
  op('move', { to: text }),
  op('copy', { to: text, fromFile: name.optional() }),
  op('delete', {}),
  op('resize', { shape }),
  op('convert', { type: text.optional(), ...storage }),
  z.strictObject({ op: z.literal('clearWriterMark') }),

  op('appendRows', { rows }),
  op('insertRows', { row: position, rows }),
  op('deleteRows', chosenRows),
  op('markSet', { with: z.array(text).min(1) }),
  op('unmarkSet', {}),

  op('addColumn', {
    name,
    expression: name.optional(),
    value: value.optional(),
    type: text.optional(),
  }),
  op('renameColumn', { column: text, to: name }),
  op('retypeColumn', { column: text, type: text }),
  op('widenColumn', { column: text.optional(), width: z.int().positive() }),
  op('reorderColumns', { columns: z.array(text).min(1) }),
  op('dropColumn', { column: text }),

  op('createIndex', { columns: z.array(text).min(1), kind: z.enum(['medium', 'full']).optional() }),
  op('dropIndex', { columns: z.array(text).min(1).optional() }),
]);

/** A line of an edit script. */
export const commandSchema = z.discriminatedUnion('op', [
  ...editSchema.options,
  z.strictObject({ op: z.literal('undo') }),
  z.strictObject({ op: z.literal('redo') }),
]);

export type Edit = z.infer<typeof editSchema>;
export type EditOf<Op extends Edit['op']> = Extract<Edit, { op: Op }>;
export type TableLayout = (typeof TABLE_LAYOUTS)[number];
export type Command = z.infer<typeof commandSchema>;

/** Whether every row of every table is where it was before the edit. */
export function changesOnlyValues(edit: Edit): boolean {
  if (edit.op === 'setCells') return !edit.append;
  return ['set', 'fill', 'replace', 'setColumn'].includes(edit.op);
}

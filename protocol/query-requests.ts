/** The requests of the filter bar, the column headers and the query tab. */

import { z } from 'zod';

import { columnSchema } from './column';
import { valueSchema } from './value';
import { spanSchema, viewSchema } from './view';

export const MAX_DISTINCT = 1000;

const position = z.int().nonnegative();
const inDocument = z.object({ document: z.string() });
const inView = inDocument.extend({ view: viewSchema });
const ofColumn = inView.extend({ column: position });

const sortKeySchema = z.object({ column: position, descending: z.boolean() });
const arranged = { where: z.string(), sort: z.array(sortKeySchema).max(100) };

const wordSchema = z.object({
  word: z.string(),
  kind: z.enum(['function', 'keyword', 'column']),
  /** A signature, or a type. */
  detail: z.string(),
  help: z.string().optional(),
});

const statisticsSchema = z.object({
  facts: z.array(z.object({ name: z.string(), value: valueSchema })),
  /** Ranges of equal width, or for values that have no size, the most frequent. */
  bars: z.array(z.object({ label: z.string(), count: z.number() })),
});

export const SEEKS = ['exact', 'previous', 'next', 'nearest'] as const;

export type SortKey = z.infer<typeof sortKeySchema>;
export type Word = z.infer<typeof wordSchema>;
export type Statistics = z.infer<typeof statisticsSchema>;
export type Seek = (typeof SEEKS)[number];

export const queryRequests = {
  /** Fails where the filter has a mistake. `columns` are those that `columns=[...]` chooses. */
  checkFilter: {
    params: inView.extend({ where: z.string() }),
    reply: z.object({ columns: z.array(position).optional() }),
  },
  /**
   * A job that keeps the matching rows as `id`, until `release`. Without a sort, those found so far
   * can be read while it runs, and after it is cancelled. `decoded` counts the kernel's chunks.
   */
  select: {
    params: inView.extend({ id: z.string(), ...arranged }),
    reply: z.object({ rowCount: z.number(), decoded: z.number() }),
  },
  /** How an edit names these rows of a selection. `at` is in their order, and all that `listed` gives. */
  rowsForEdit: {
    params: inView.extend({ rows: spanSchema, listed: z.boolean().optional() }),
    reply: z.union([z.object({ at: z.array(position) }), z.object({ where: z.string() })]),
  },
  /** A job. The most frequent values first. */
  distinct: {
    params: ofColumn,
    reply: z.object({
      total: z.number(),
      values: z.array(z.object({ value: valueSchema, count: z.number() })),
    }),
  },
  /** A job. */
  statistics: { params: ofColumn, reply: statisticsSchema },
  /** A job. Gives a position among the view's rows. */
  findValue: {
    params: ofColumn.extend({ text: z.string(), seek: z.enum(SEEKS) }),
    reply: z.object({ row: z.number() }),
  },
  /** The same for a row of the table. */
  findRow: { params: inView.extend({ row: position }), reply: z.object({ row: z.number() }) },
  /** With `columns`, the lines take only those. */
  pythonFor: {
    params: inView.extend({ ...arranged, columns: z.array(position).optional() }),
    reply: z.string(),
  },

  /** A job that keeps the result as `id`, until `release`. A bare path is one in `document`. */
  runSql: {
    params: inDocument.extend({ id: z.string(), sql: z.string() }),
    reply: z.object({ rowCount: z.number(), warnings: z.array(z.string()) }),
  },
  /** Fails where the query has a mistake. It reads no rows. */
  checkSql: { params: inDocument.extend({ sql: z.string() }), reply: z.array(columnSchema) },
  /** The columns of a table, by the names and types that SQL has for them. */
  sqlColumns: { params: inDocument.extend({ table: z.string() }), reply: z.array(wordSchema) },
  vocabulary: {
    params: inDocument.extend({ language: z.enum(['filter', 'sql']) }),
    reply: z.array(wordSchema),
  },

  /** Forgets a selection or a result. */
  release: { params: inDocument.extend({ id: z.string() }), reply: z.null() },
};

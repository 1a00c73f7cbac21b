import { z } from 'zod';

import { differenceSchema, toleranceSchema } from './compare';
import { documentSchema } from './document';
import { editSchema } from './edit';
import { attributeSchema, entrySchema, objectSchema } from './object';
import { plotRequests } from './plot';
import { queryRequests } from './query-requests';
import { remoteRequests } from './remote';
import {
  codecTrialSchema,
  diskUsageSchema,
  repackOptionsSchema,
  repackReportSchema,
} from './repack';
import {
  exportOptionsSchema,
  exportReportSchema,
  importOptionsSchema,
  importPreviewSchema,
} from './transfer';
import { blockSchema, spanSchema, summarySchema, tableSchema, viewSchema } from './view';

export const MAX_PAGE_ENTRIES = 1000;
export const MAX_BLOCK_CELLS = 1_000_000;
export const MAX_MATCHES = 10_000;

const position = z.int().nonnegative();
const inDocument = z.object({ document: z.string() });
const atPath = inDocument.extend({ path: z.string() });
const inView = inDocument.extend({ view: viewSchema });

export const orderSchema = z.enum(['natural', 'creation']);
export type Order = z.infer<typeof orderSchema>;

/** What to do about an interrupted save of a file that another program has written since. */
const journalChoiceSchema = z.enum(['rollBack', 'keep']);
export type JournalChoice = z.infer<typeof journalChoiceSchema>;

/** `rows` count within the view. With `isWhole`, an array goes with all of its dimensions. */
export const exportSchema = inView.extend({
  columns: z.array(position).optional(),
  rows: spanSchema.optional(),
  isWhole: z.boolean().optional(),
  options: exportOptionsSchema,
});

/** What a window may ask. None of these names a path on disk, but one that the user has opened or picked. */
export const windowRequests = {
  /** With `storage`, tables report their members, so that the tree can expand them. */
  listGroup: {
    params: atPath.extend({
      order: orderSchema,
      storage: z.boolean(),
      start: position,
      count: position.max(MAX_PAGE_ENTRIES),
    }),
    reply: z.object({ total: z.number(), entries: z.array(entrySchema) }),
  },
  /** For each part of the path, its position in its group: what the tree needs to reveal it. */
  locate: {
    params: atPath.extend({ order: orderSchema }),
    reply: z.array(z.object({ position: z.number(), entry: entrySchema })),
  },
  describe: { params: atPath, reply: objectSchema },
  readAttributes: { params: atPath, reply: z.array(attributeSchema) },
  describeTable: { params: inView, reply: tableSchema },
  /** Spans are clipped to the table. With no rows, it gives only the columns. */
  readBlock: {
    params: inView.extend({ rows: spanSchema, columns: spanSchema }),
    reply: blockSchema,
  },
  /** A job. */
  summarize: {
    params: inView.extend({ rows: z.array(spanSchema), columns: z.array(spanSchema) }),
    reply: summarySchema,
  },
  /**
   * A job whose matches stream in with its progress. The query is part of a name, a glob, or
   * `@name` or `@name=value` for an attribute.
   */
  find: {
    params: inDocument.extend({ query: z.string().min(1).max(1000) }),
    reply: z.object({ matches: z.number(), complete: z.boolean() }),
  },
  ...queryRequests,
  ...plotRequests,

  /** A job. Members that are too small to draw are left out. */
  diskUsage: { params: inDocument, reply: diskUsageSchema },
  /** A job. */
  tryCodecs: {
    params: inDocument,
    reply: z.object({ usage: diskUsageSchema, trials: z.array(codecTrialSchema) }),
  },
  /** A job. Side B is `other`. With `saved`, side A is the file on disk, without its unsaved edits. */
  compare: {
    params: atPath.extend({
      saved: z.boolean(),
      other: atPath,
      tolerance: toleranceSchema.optional(),
    }),
    reply: z.object({ differences: z.array(differenceSchema), complete: z.boolean() }),
  },

  previewImport: {
    params: atPath.extend({ sources: z.array(z.string()).min(1), options: importOptionsSchema }),
    reply: importPreviewSchema,
  },

  /**
   * A job. An `import` may read the files that were offered. A `copy` may take from a file that is open, and from no other. A `saveQuery` takes its
   * rows from `result`, where there is one, and else runs its query.
   */
  edit: {
    params: inDocument.extend({ edit: editSchema, result: z.string().optional() }),
    reply: documentSchema,
  },
  /** Text typed over a cell. It enters History as the `set` command that it stands for. */
  setCell: {
    params: inView.extend({ row: position, column: position, text: z.string() }),
    reply: documentSchema,
  },
  undo: { params: inDocument, reply: documentSchema },
  redo: { params: inDocument, reply: documentSchema },
  goToStep: { params: inDocument.extend({ position }), reply: documentSchema },
  /** Goes back to the file as saved. Where the saved point is in History, Redo still works. */
  revert: { params: inDocument, reply: documentSchema },
  /** What Save would write, and whether Undo could still take all of it back afterwards. */
  previewSave: {
    params: inDocument,
    reply: z.object({
      edits: z.array(z.object({ description: z.string(), path: z.string() })),
      keepsUndo: z.boolean(),
    }),
  },

  /** A job. With `backup`, the file as it was is first copied beside itself. */
  save: { params: inDocument.extend({ backup: z.boolean().optional() }), reply: documentSchema },
  /** A job. It saves through a repack, which ends History. */
  compact: {
    params: inDocument.extend({ options: repackOptionsSchema }),
    reply: repackReportSchema,
  },
  /** Reads the file afresh, which ends History. `replay` runs the unsaved edits again on it. */
  reload: { params: inDocument.extend({ replay: z.boolean() }), reply: documentSchema },
  allowOutsideStorage: { params: inDocument, reply: documentSchema },
};

/** What only the main process may ask, with paths that the user opened or picked. */
export const hostRequests = {
  /** The caller chooses the id. Edits that the recovery log holds for the file come back. */
  open: {
    params: inDocument.extend({
      file: z.string(),
      safeMode: z.boolean(),
      journal: journalChoiceSchema.optional(),
    }),
    reply: documentSchema,
  },
  /** A job. The document goes on as the new file. */
  saveAs: { params: inDocument.extend({ file: z.string() }), reply: documentSchema },
  /** A job. The copy has the unsaved edits, and the document stays as it is. */
  repackTo: {
    params: inDocument.extend({ file: z.string(), options: repackOptionsSchema }),
    reply: repackReportSchema,
  },
  /** A job. */
  exportTo: { params: exportSchema.extend({ file: z.string() }), reply: exportReportSchema },
  /** Lets the window import these files, which the user has picked. */
  offerFiles: { params: z.object({ files: z.array(z.string()) }), reply: z.null() },
  /** Writes an empty HDF5 file, in place of any that is there. */
  create: { params: z.object({ file: z.string() }), reply: z.null() },

  /** Writes a file with a table, an image stack and links, unless there is one. */
  createSample: { params: z.object({ file: z.string() }), reply: z.null() },

  /** Writes the steps of History up to the present one as an edit script. */
  exportScript: { params: inDocument.extend({ file: z.string() }), reply: z.null() },

  /** A job. All of the script is applied, or none. */
  runScript: { params: inDocument.extend({ file: z.string() }), reply: documentSchema },

  /** Discards unsaved edits and erases the recovery log. */
  close: { params: inDocument, reply: z.null() },
};

export const requests = { ...windowRequests, ...hostRequests, ...remoteRequests };

export type Method = keyof typeof requests;
export type WindowMethod = keyof typeof windowRequests;
export type Params<M extends Method> = z.infer<(typeof requests)[M]['params']>;
export type Reply<M extends Method> = z.infer<(typeof requests)[M]['reply']>;

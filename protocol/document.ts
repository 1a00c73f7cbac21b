import { z } from 'zod';

/** Something about the whole file that the window shows in a banner. */
export const noticeSchema = z.object({
  /**
   * `changedOnDisk` and `inUse` offer Reload. `following` is a file that grows under SWMR.
   * `marked` is in use by its own account, though no program holds its lock.
   * `safeMode` is reading through h5wasm. `recovered` tells of recovery, and of a backup.
   * `readOnly` is so by its nature.
   */
  kind: z.enum([
    'changedOnDisk',
    'inUse',
    'marked',
    'following',
    'safeMode',
    'recovered',
    'readOnly',
  ]),
  message: z.string(),
});

export const documentSchema = z.object({
  id: z.string(),
  /** The absolute path, with symbolic links followed, or an address, or a pattern of either. */
  file: z.string(),
  name: z.string(),
  /** Set where many files are open as one. */
  fileCount: z.number().optional(),
  /** Device and inode. A file belongs to one window; Save changes this. */
  fileId: z.string(),
  /** Differs whenever the content may differ, also across a restart of the engine. */
  revision: z.string(),
  /** The same, but for edits that only change values. A selection lasts as long as this does. */
  rowsRevision: z.string(),
  /** Why the document cannot be edited, or `null` when it can. */
  readOnly: z.string().nullable(),
  notices: z.array(noticeSchema),
  history: z.object({
    /** A step that moved or renamed the object at `path` has `movedFrom`. */
    steps: z.array(
      z.object({
        description: z.string(),
        path: z.string(),
        movedFrom: z.string().optional(),
        warnings: z.array(z.string()).optional(),
      }),
    ),
    /** How many steps are applied. The rest can be redone. */
    position: z.number(),
    /** The position that equals the file on disk, or `null` when a later edit replaced it. */
    saved: z.number().nullable(),
  }),
  /** The bytes that the edits in History have left unused, where those are many; else 0. */
  freed: z.number(),
  /** How many edits lie between the file on disk and what is shown. */
  unsaved: z.number(),
  /** The objects that those edits touch. */
  unsavedPaths: z.array(z.string()),
});

export type Notice = z.infer<typeof noticeSchema>;
export type DocumentState = z.infer<typeof documentSchema>;

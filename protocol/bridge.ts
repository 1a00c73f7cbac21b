import { z } from 'zod';

import { isUrl, OPTION_NAMES, type Listing } from './address';
import { cacheChangeSchema, type CacheReport } from './remote';
import { commandIds, type CommandId } from './commands';
import type { FaultData } from './fault';
import type { Progress } from './messages';
import { repackOptionsSchema, type RepackReport } from './repack';
import { exportSchema, orderSchema } from './requests';
import type { ExportReport } from './transfer';

const paneSize = z.number().min(0).max(10_000);

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  order: orderSchema,
  showStorage: z.boolean(),
  showInspector: z.boolean(),
  showPanel: z.boolean(),
  treeWidth: paneSize,
  inspectorWidth: paneSize,
  panelHeight: paneSize,
  detailHeight: paneSize,
  editorHeight: paneSize,
  reopensFiles: z.boolean(),
  colourMap: z.string(),
});

export type Settings = z.infer<typeof settingsSchema>;

export const defaultSettings: Settings = {
  theme: 'system',
  order: 'natural',
  showStorage: false,
  showInspector: true,
  showPanel: true,
  treeWidth: 280,
  inspectorWidth: 300,
  panelHeight: 132,
  detailHeight: 150,
  editorHeight: 160,
  reopensFiles: true,
  colourMap: 'Viridis',
};

export const bookmarkSchema = z.object({ file: z.string(), path: z.string() });
export type Bookmark = z.infer<typeof bookmarkSchema>;

export interface KeptQueries {
  named: { name: string; sql: string }[];
  /** The newest first. */
  history: string[];
}

const nothing = z.undefined();
const inDocument = z.object({ document: z.string() });
const commandList = z.array(z.enum(commandIds));

const url = z
  .string()
  .refine(isUrl, 'an address starts with https://, http://, s3://, gs:// or hdf5://');

export const locationSchema = z.object({ name: z.string().min(1), url: z.string() });
export type Location = z.infer<typeof locationSchema>;

/** What stands for the document in the job of a download. */
export const DOWNLOAD = 'download';

export const remoteOperations = {
  /** Resolves to the address with these options and without its secrets, which are kept. */
  admitUrl: z.object({
    text: z.string(),
    options: z.partialRecord(z.enum(OPTION_NAMES), z.string().optional()),
    user: z.string().optional(),
    password: z.string().optional(),
  }),
  /** Several open as one. */
  openUrls: z.array(url).min(1),
  listPlace: z.object({ url, next: z.string().optional() }),
  download: z.object({ url }),
  listLocations: nothing,
  /** `null` forgets it. Resolves to whether its secrets, if it has any, will last. */
  setLocation: locationSchema.extend({ url: url.nullable() }),
  manageCache: cacheChangeSchema,
  chooseMany: nothing,
  makeMaster: inDocument.extend({ virtual: z.string().optional() }),
};

/** What the page may ask of the main process, with the parameters that the gateway demands. */
export const operations = {
  ...remoteOperations,
  /** The page is listening: events and the engine's port may follow. */
  start: nothing,
  newWindow: nothing,
  /** With `beside`, a file that was picked for import, the dialog suggests its name. */
  newFile: z.object({ beside: z.string() }).optional(),
  chooseFiles: nothing,
  /** The preload takes the paths from the dropped files; the page cannot name them. */
  openDropped: z.array(z.string().min(1)),
  openRecent: z.object({ file: z.string() }),
  /** Opens a file that a link or reference in the document names. */
  openLinked: inDocument.extend({ file: z.string(), path: z.string().optional() }),
  clearRecent: nothing,
  openSample: nothing,
  setBookmark: inDocument.extend({ path: z.string(), isOn: z.boolean() }),
  openBookmark: bookmarkSchema,
  /** Of a part of the page. These two resolve to the file that was written, if one was. */
  takePicture: z.object({
    name: z.string(),
    to: z.enum(['file', 'clipboard']),
    area: z.object({ x: z.number(), y: z.number(), width: z.number(), height: z.number() }),
  }),
  saveValues: z.object({ name: z.string(), text: z.string() }),
  /** Resolves to whether the document was saved; the user may leave the dialog. */
  saveAs: inDocument.extend({ url: url.optional() }),
  /** The same for whether the script was run. */
  runScript: inDocument,
  /** Resolves to `null` where the user left the dialog. */
  repackTo: inDocument.extend({ options: repackOptionsSchema }),
  exportTo: exportSchema.extend({ url: url.optional() }),
  /** Resolves to the files that the user picked, which the page may then import. */
  chooseSources: nothing,
  /** Cancels the document's `saveAs`, `runScript`, `repackTo` or `exportTo`. */
  cancelJob: inDocument,
  exportScript: inDocument,
  showInFolder: inDocument,
  /** Discards unsaved edits, so the page asks first. */
  closeDocument: inDocument,
  /** Closes the window and discards unsaved edits, so the page asks first. */
  closeWindow: nothing,
  /** The answer to `closeRequested` when the user chose to stay. */
  keepWindow: nothing,
  /** The document that the engine is asked about, which takes the blame for a crash. */
  noteUse: inDocument,
  /** What to show, in this order, to bring the window back at the next start. */
  rememberPlaces: z.array(
    inDocument.extend({ path: z.string().optional(), preview: z.boolean().optional() }),
  ),
  changeSettings: settingsSchema.partial(),
  setMenuState: z.object({ enabled: commandList, checked: commandList }),
  listQueries: nothing,
  /** Puts it at the top of the history. */
  noteQuery: z.string(),
  clearQueryHistory: nothing,
  /** It takes the place of any query with that name. */
  nameQuery: z.object({ name: z.string().min(1), sql: z.string() }),
  forgetQuery: z.object({ name: z.string() }),
  copyText: z.string(),
  readClipboard: nothing,
};

export type Operation = keyof typeof operations;
export type OperationParams<O extends Operation> = z.infer<(typeof operations)[O]>;
export type MenuState = OperationParams<'setMenuState'>;

interface Results {
  admitUrl: string;
  listPlace: Listing;
  listLocations: Location[];
  setLocation: boolean;
  manageCache: CacheReport;
  start: { settings: Settings; recent: string[]; bookmarks: Bookmark[] };
  takePicture: string | null;
  saveValues: string | null;
  saveAs: boolean;
  runScript: boolean;
  repackTo: (RepackReport & { file: string }) | null;
  exportTo: (ExportReport & { file: string }) | null;
  chooseSources: string[];
  readClipboard: string;
  listQueries: KeptQueries;
}

export type OperationResult<O extends Operation> = O extends keyof Results ? Results[O] : void;

/** Errors lose their fields on the way to the page, so a failure travels as data. */
export type Outcome<Result> = { result: Result } | { fault: FaultData };

export type HostEvent =
  | { kind: 'command'; command: CommandId }
  | { kind: 'recent'; files: string[] }
  | { kind: 'bookmarks'; bookmarks: Bookmark[] }
  /** Another window has changed them. */
  | { kind: 'settings'; changes: Partial<Settings> }
  /** The file that is being opened, or `null` once that has ended. */
  | { kind: 'opening'; file: string | null }
  | { kind: 'reveal'; document: string; path?: string; preview?: boolean }
  /** Files of another format that the user has dropped. */
  | { kind: 'import'; files: string[] }
  | { kind: 'fault'; fault: FaultData }
  /** Of the job that `cancelJob` would cancel. */
  | { kind: 'progress'; document: string; progress: Progress }
  | { kind: 'closeRequested' }
  /** A new port follows as soon as there is an engine again. */
  | { kind: 'engineStopped' }
  /** The document could not be opened again after the engine stopped. */
  | { kind: 'lost'; document: string; fault: FaultData };

/** The names of the IPC channels, as types, so that the preload bundles no code of ours. */
export interface Channels {
  operation: 'h5desk:operation';
  event: 'h5desk:event';
  port: 'h5desk:port';
}

type Call<O extends Operation, Params = OperationParams<O>> = (
  ...params: Params extends undefined ? [] : [Params]
) => Promise<Outcome<OperationResult<O>>>;

/** What the preload puts at `window.h5desk`. */
export type Bridge<DroppedFile> = { [O in Exclude<Operation, 'openDropped'>]: Call<O> } & {
  openDropped: Call<'openDropped', DroppedFile[]>;
  onEvent: (listener: (event: HostEvent) => void) => void;
  isMac: boolean;
};

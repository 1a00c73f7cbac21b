import { basename, dirname, join, parse } from 'node:path';

import { app, dialog, type SaveDialogOptions } from 'electron';

import { isUrl, nameIn } from '../../protocol/address';
import type { OperationParams, OperationResult } from '../../protocol/bridge';
import type { RequestOptions } from '../../protocol/client';
import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import type { DeskWindow } from './desk-window';
import type { Desktop } from './desktop';

export const filters = [
  {
    name: 'HDF5 files',
    extensions: ['h5', 'hdf5', 'hdf', 'he5', 'h5ad', 'nc', 'nc4', 'nxs', 'nx5', 'mat', 'nwb'],
  },
  { name: 'All files', extensions: ['*'] },
];

const scriptFilters = [
  { name: 'Edit scripts', extensions: ['jsonl'] },
  { name: 'All files', extensions: ['*'] },
];

const runningJobs = new Map<string, AbortController>();

/** Runs a job that the page shows and can cancel. */
export async function asJob<Result>(
  window: DeskWindow,
  document: string,
  work: (options: RequestOptions) => Promise<Result>,
): Promise<Result> {
  const controller = new AbortController();
  const onProgress = (progress: Progress): void =>
    window.send({ kind: 'progress', document, progress });

  if (runningJobs.has(document))
    throw new Fault('Another job is writing this file. Wait for it, or cancel it.');
  runningJobs.set(document, controller);
  try {
    onProgress({ done: 0, total: null, unit: 'bytes' });
    return await work({ signal: controller.signal, onProgress });
  } finally {
    runningJobs.delete(document);
  }
}

export function cancelJob(document: string): void {
  runningJobs.get(document)?.abort();
}

export function fileNameFor(name: string): string {
  return name.replace(/[^\p{L}\p{N}._ -]/gu, '_');
}

/** Where a dialog starts: beside the file, unless that is elsewhere or there is none. */
export function folderFor(file: string | undefined): string {
  return file === undefined || isUrl(file) ? app.getPath('home') : dirname(file);
}

function nameOf(window: DeskWindow, document: string): { dir: string; name: string; ext: string } {
  const { file, name } = window.engine.document(document);
  return { ...parse(name), dir: folderFor(file) };
}

/** Asks before it would change an object that is there. */
export async function confirmUrl(
  desktop: Desktop,
  window: DeskWindow,
  text: string,
  own?: string,
): Promise<string | undefined> {
  const url = await desktop.admit(window, text);
  const holder = await desktop.holderOf(url);
  if (holder && holder.document !== own)
    throw new Fault(`${nameIn(url)} is open in H5Desk. Close it first, or choose another name.`);
  if ((await window.engine.request('sizeAt', { url })) === null) return url;

  const { response } = await dialog.showMessageBox(window.frame, {
    type: 'warning',
    message: `${nameIn(url)} exists already. Replace it?`,
    buttons: ['Cancel', 'Replace'],
    cancelId: 0,
  });
  return response === 1 ? url : undefined;
}

/** Asks where to write. No open file may be written over, but for that of the document `own`. */
export async function chooseTarget(
  desktop: Desktop,
  window: DeskWindow,
  options: SaveDialogOptions,
  own?: string,
): Promise<string | undefined> {
  const { canceled, filePath: file } = await dialog.showSaveDialog(window.frame, {
    ...options,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return undefined;

  const holder = await desktop.holderOf(file);
  if (holder && holder.document !== own) {
    throw new Fault(`${basename(file)} is open in H5Desk. Close it first, or choose another name.`);
  }
  return file;
}

export async function pickFiles(desktop: Desktop, window: DeskWindow): Promise<string[]> {
  const [latest] = desktop.state.recentFiles();
  const { filePaths } = await dialog.showOpenDialog(window.frame, {
    defaultPath: folderFor(latest),
    filters,
    properties: ['openFile', 'multiSelections'],
  });
  return filePaths;
}

export async function chooseFiles(desktop: Desktop, window: DeskWindow): Promise<void> {
  const targets = (await pickFiles(desktop, window)).map((file) => ({ file }));
  await desktop.open(targets, window);
}

export async function newFile(
  desktop: Desktop,
  window: DeskWindow,
  beside?: string,
): Promise<void> {
  const [latest] = desktop.state.recentFiles();
  const folder = folderFor(beside ?? latest);
  const defaultPath = join(folder, `${beside ? parse(beside).name : 'untitled'}.h5`);
  const file = await chooseTarget(desktop, window, { title: 'New File', defaultPath, filters });
  if (file === undefined) return;

  await window.engine.request('create', { file });
  await desktop.open([{ file }], window);
}

export async function saveAs(
  desktop: Desktop,
  window: DeskWindow,
  { document, url }: OperationParams<'saveAs'>,
): Promise<boolean> {
  const { dir, name, ext } = nameOf(window, document);
  const file = await (url === undefined
    ? chooseTarget(desktop, window, { defaultPath: join(dir, name + ext), filters }, document)
    : confirmUrl(desktop, window, url, document));
  if (file === undefined) return false;

  const saved = await asJob(window, document, (options) =>
    window.engine.request('saveAs', { document, file }, options),
  );
  desktop.addRecent(saved.file);
  return true;
}

export async function repackTo(
  desktop: Desktop,
  window: DeskWindow,
  params: OperationParams<'repackTo'>,
): Promise<OperationResult<'repackTo'>> {
  const { dir, name, ext } = nameOf(window, params.document);
  const defaultPath = join(dir, `${name}-repacked${ext}`);
  const file = await chooseTarget(desktop, window, { title: 'Repack', defaultPath, filters });
  if (file === undefined) return null;

  const report = await asJob(window, params.document, (options) =>
    window.engine.request('repackTo', { ...params, file }, options),
  );
  desktop.addRecent(file);
  return { ...report, file };
}

export async function exportScript(
  desktop: Desktop,
  window: DeskWindow,
  document: string,
): Promise<void> {
  const { dir, name } = nameOf(window, document);
  const options = {
    title: 'Export History',
    defaultPath: join(dir, `${name}.jsonl`),
    filters: scriptFilters,
  };

  const file = await chooseTarget(desktop, window, options);
  if (file !== undefined) await window.engine.request('exportScript', { document, file });
}

export async function runScript(window: DeskWindow, document: string): Promise<boolean> {
  const {
    filePaths: [file],
  } = await dialog.showOpenDialog(window.frame, {
    title: 'Run Edit Script',
    defaultPath: nameOf(window, document).dir,
    filters: scriptFilters,
    properties: ['openFile'],
  });
  if (file === undefined) return false;

  await asJob(window, document, (options) =>
    window.engine.request('runScript', { document, file }, options),
  );
  return true;
}

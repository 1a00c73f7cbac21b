import { basename, dirname } from 'node:path';

import { dialog } from 'electron';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import type { DeskWindow } from './desk-window';
import type { Desktop } from './desktop';

const filters = [
  {
    name: 'HDF5 files',
    extensions: ['h5', 'hdf5', 'hdf', 'he5', 'h5ad', 'nc', 'nc4', 'nxs', 'nx5', 'mat', 'nwb'],
  },
  { name: 'All files', extensions: ['*'] },
];

const runningSaves = new Map<string, AbortController>();

export async function chooseFiles(desktop: Desktop, window: DeskWindow): Promise<void> {
  const [latest] = desktop.state.recentFiles();
  const { filePaths } = await dialog.showOpenDialog(window.frame, {
    defaultPath: latest && dirname(latest),
    filters,
    properties: ['openFile', 'multiSelections'],
  });

  const targets = filePaths.map((file) => ({ file }));
  await desktop.open(targets, window);
}

export async function saveAs(
  desktop: Desktop,
  window: DeskWindow,
  document: string,
): Promise<boolean> {
  const { canceled, filePath: file } = await dialog.showSaveDialog(window.frame, {
    defaultPath: window.engine.document(document).file,
    filters,
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return false;

  const holder = await desktop.holderOf(file);
  if (holder && holder.document !== document) {
    throw new Fault(`${basename(file)} is open in H5Desk. Close it first, or choose another name.`);
  }

  const controller = new AbortController();
  const onProgress = (progress: Progress): void =>
    window.send({ kind: 'saveAsProgress', document, progress });

  runningSaves.set(document, controller);
  try {
    onProgress({ done: 0, total: null, unit: 'bytes' });
    const saved = await window.engine.saveAs(document, file, {
      signal: controller.signal,
      onProgress,
    });
    desktop.addRecent(saved.file);
    return true;
  } finally {
    runningSaves.delete(document);
  }
}

export function cancelSaveAs(document: string): void {
  runningSaves.get(document)?.abort();
}

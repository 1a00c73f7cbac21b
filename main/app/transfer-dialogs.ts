import { join } from 'node:path';

import { dialog } from 'electron';

import type { OperationParams, OperationResult } from '../../protocol/bridge';
import { baseName } from '../../protocol/path';
import { formatNamed, FORMATS, IMPORT_FORMATS } from '../../protocol/transfer';
import type { DeskWindow } from './desk-window';
import type { Desktop } from './desktop';
import { asJob, chooseTarget, confirmUrl, fileNameFor, folderFor } from './file-dialogs';

const extensions = IMPORT_FORMATS.flatMap((format) => FORMATS[format].extensions);

/** Instruments also give these names to HDF5 files. */
export function isForImport(file: string): boolean {
  return (
    !/\.(dat|bin|raw|db)$/i.test(file) &&
    (formatNamed(file, IMPORT_FORMATS) !== undefined || /\.zip$/i.test(file))
  );
}

export async function chooseSources(desktop: Desktop, window: DeskWindow): Promise<string[]> {
  const [latest] = desktop.state.recentFiles();
  const { filePaths: files } = await dialog.showOpenDialog(window.frame, {
    title: 'Import',
    defaultPath: folderFor(latest),
    filters: [
      { name: 'Tables and arrays', extensions: [...extensions, 'gz', 'zip'] },
      { name: 'All files', extensions: ['*'] },
    ],
    properties: ['openFile', 'multiSelections'],
  });

  await window.engine.request('offerFiles', { files });
  return files;
}

export async function exportTo(
  desktop: Desktop,
  window: DeskWindow,
  { url, ...params }: OperationParams<'exportTo'>,
): Promise<OperationResult<'exportTo'>> {
  const { document, view, options } = params;
  const format = FORMATS[options.format ?? 'csv'];
  const isGzip =
    options.compression === 'gzip' &&
    ['csv', 'tsv', 'jsonl', 'fits'].includes(options.format ?? '');
  const stem = (view.result === undefined && fileNameFor(baseName(view.path))) || 'result';

  const file =
    url !== undefined
      ? await confirmUrl(desktop, window, url)
      : await chooseTarget(desktop, window, {
          title: 'Export',
          defaultPath: join(
            folderFor(window.engine.document(document).file),
            `${stem}.${format.extensions[0]}${isGzip ? '.gz' : ''}`,
          ),
          filters: [isGzip ? { ...format, extensions: ['gz'] } : format],
        });
  if (file === undefined) return null;

  const report = await asJob(window, document, (control) =>
    window.engine.request('exportTo', { ...params, file }, control),
  );
  return { ...report, file };
}

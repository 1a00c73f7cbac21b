import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';

import { clipboard, ClipboardItem, type NativeImage } from 'electron';

import type { OperationParams } from '../../protocol/bridge';
import { systemFault } from '../engine/hdf5/system-fault';
import type { DeskWindow } from './desk-window';
import type { Desktop } from './desktop';
import { chooseTarget, fileNameFor, folderFor } from './file-dialogs';

async function saveBeside(
  desktop: Desktop,
  window: DeskWindow,
  name: string,
  extension: string,
  content: string | Buffer,
): Promise<string | null> {
  const [latest] = desktop.state.recentFiles();
  const file = await chooseTarget(desktop, window, {
    defaultPath: join(folderFor(latest), `${fileNameFor(name) || 'plot'}.${extension}`),
    filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
  });
  if (file === undefined) return null;

  await writeFile(file, content).catch((error: unknown) => {
    throw systemFault(error).at(`Cannot write ${file}`);
  });
  return file;
}

/** Older versions of Electron have `writeImage`, and newer ones the clipboard of the web. */
async function copyPicture(picture: NativeImage): Promise<void> {
  if ('writeImage' in clipboard && typeof clipboard.writeImage === 'function') {
    Reflect.apply(clipboard.writeImage, clipboard, [picture]);
    return;
  }
  const png = new Blob([new Uint8Array(picture.toPNG())], { type: 'image/png' });
  await clipboard.write([new ClipboardItem({ 'image/png': png })]);
}

export async function takePicture(
  desktop: Desktop,
  window: DeskWindow,
  { name, to, area }: OperationParams<'takePicture'>,
): Promise<string | null> {
  const page = window.frame.webContents;
  const zoomed = (side: number): number => Math.round(side * page.getZoomFactor());
  const picture = await page.capturePage({
    x: zoomed(area.x),
    y: zoomed(area.y),
    width: zoomed(area.width),
    height: zoomed(area.height),
  });
  if (to === 'file') return saveBeside(desktop, window, name, 'png', picture.toPNG());

  await copyPicture(picture);
  return null;
}

export function saveValues(
  desktop: Desktop,
  window: DeskWindow,
  { name, text }: OperationParams<'saveValues'>,
): Promise<string | null> {
  return saveBeside(desktop, window, name, 'csv', text);
}

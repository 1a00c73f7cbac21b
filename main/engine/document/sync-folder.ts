import { open } from 'node:fs/promises';

import { errorCode } from '../hdf5/system-fault';

/** Makes a new or renamed entry last. Windows and some file systems cannot, and need not. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;

  try {
    const handle = await open(folder, 'r');
    await handle.sync().finally(() => handle.close());
  } catch (error) {
    if (!['EINVAL', 'ENOTSUP', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
  }
}

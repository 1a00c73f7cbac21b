import { isUrl } from '../../../protocol/address';
import { filesMatching, isPattern } from '../remote/patterns';
import { OpenFile } from './open-file';
import { openDomain, openMany } from './open-read-only';
import { openRemote } from './open-remote';
import type { Opened } from './opened';

async function openOne(file: string, safeMode: boolean): Promise<Opened> {
  if (!isUrl(file)) return new OpenFile(file, safeMode);
  return file.startsWith('hdf5:') ? openDomain(file) : openRemote(file, safeMode);
}

export async function openAny(name: string, safeMode: boolean): Promise<Opened> {
  if (!isPattern(name)) return openOne(name, safeMode);
  return openMany(await filesMatching(name), (file) => openOne(file, safeMode));
}

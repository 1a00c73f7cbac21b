/** Remote objects, as the rest of the engine uses them. */

import { randomUUID } from 'node:crypto';
import { mkdir, open, rm, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';

import { isWeb, parseAddress, type Listing } from '../../../protocol/address';
import { Fault } from '../../../protocol/fault';
import { addon, type Disk } from '../hdf5/native/addon';
import type { Job } from '../jobs/job';
import { spillFolder } from '../jobs/spill';
import { accessTo } from './access';
import { listDomains } from './hsds/domains';
import { call } from './thread';

export interface RemoteObject {
  disk: Disk;
  version: string;
  hasChanged: () => Promise<boolean>;
  close: () => void;
}

export async function openObject(url: string): Promise<RemoteObject> {
  const { Disk } = addon();
  const { object, size, version } = await call('open', accessTo(url));
  return {
    disk: Disk.fetched(object, size),
    version,
    hasChanged: () => call('hasChanged', object),
    close: () => void call('close', object).catch(() => undefined),
  };
}

export function statObject(
  url: string,
): Promise<{ size: number; version: string | undefined } | null> {
  return call('stat', accessTo(url));
}

/** One page of a folder. With `isFlat`, of all that begins with the address. */
export function listPlace(url: string, next?: string, isFlat = false): Promise<Listing> {
  const access = accessTo(url);
  if (access.scheme === 'hdf5') return listDomains(access, next);

  const path = isFlat || access.path === '' ? access.path : access.path.replace(/\/?$/, '/');
  return call('list', { access: { ...access, path }, next, isFlat });
}

export function refuseIfUnwritable(url: string): void {
  const address = parseAddress(url);
  if (isWeb(address) || address.scheme === 'hdf5')
    throw new Fault('only s3:// and gs:// can be written to; save it under another name', {
      code: 'readOnlyFile',
    });
}

function controlOf(job: Job, total: number | null, isUpload = false) {
  return {
    signal: job.signal,
    onProgress: (done: number) => job.report({ done, total, unit: 'bytes', isUpload }),
  };
}

/**
 * `fill` writes a temporary file, which then takes the place of the version that was there at the start,
 * and of no other. Gives the version of the new object.
 */
export async function publish(
  url: string,
  fill: (file: FileHandle, path: string) => Promise<void>,
  job: Job,
  beforeUpload: () => Promise<void> | undefined,
): Promise<string> {
  refuseIfUnwritable(url);
  const replaces = (await statObject(url))?.version ?? null;

  await mkdir(spillFolder(), { recursive: true, mode: 0o700 });
  const file = join(spillFolder(), `h5desk-upload-${randomUUID()}`);
  const handle = await open(file, 'wx', 0o600);
  try {
    await fill(handle, file);
    await beforeUpload();
    const { size } = await handle.stat();
    return await call(
      'upload',
      { access: accessTo(url), file, size, replaces },
      controlOf(job, size, true),
    );
  } finally {
    await handle.close();
    await rm(file, { force: true });
  }
}

export function downloadInto(url: string, file: string, job: Job): Promise<void> {
  return call('download', { access: accessTo(url), file }, controlOf(job, null));
}

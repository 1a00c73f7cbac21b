/** What the engine's thread asks of the thread that fetches. */

import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

import { addressText, isWeb, type Listing } from '../../../../protocol/address';
import { Fault } from '../../../../protocol/fault';
import { systemFault } from '../../hdf5/system-fault';
import type { Access } from '../access';
import { CachedObject } from '../cache';
import { changedFault, Passing, retrying } from '../retry';
import { noRanges, Reader } from './reader';
import { bucketAndKey, type Facts, type Store, type Upload } from './store';
import { webStore } from './web';

type Control = Pick<Upload, 'signal' | 'onProgress'>;

export const readers = new Map<number, Reader>();
let opened = 0;

/** A vendor's client loads when it is first needed. */
async function storeOf(access: Access): Promise<Store> {
  if (isWeb(access)) return webStore(access);
  if (access.scheme === 'hdf5') throw new Fault('a domain of HSDS is no file');
  return access.scheme === 's3'
    ? (await import('./s3')).s3Store(access)
    : (await import('./google')).googleStore(access);
}

function factsOf(store: Store, signal?: AbortSignal): Promise<Facts> {
  return retrying((attempt) => store.stat(attempt), signal);
}

async function factsIfThere(store: Store): Promise<Facts | null> {
  return factsOf(store).catch((error: unknown) => {
    if (Fault.from(error).code === 'notFound') return null;
    throw error;
  });
}

async function objectOf(access: Access): Promise<Store> {
  if (!isWeb(access) && /(^|\/)$/.test(bucketAndKey(access)[1]))
    throw new Fault('it is a folder, not a file');
  return storeOf(access);
}

export const calls = {
  stat: async (access: Access): Promise<Facts | null> => factsIfThere(await objectOf(access)),

  async open(access: Access): Promise<{ object: number; size: number; version: string }> {
    const store = await objectOf(access);
    const { size, version } = await factsOf(store);
    if (!Number.isSafeInteger(size))
      throw noRanges('the server does not tell the size of the file');
    if (version === undefined)
      throw noRanges('the server does not tell one version of the file from another');

    const cache = new CachedObject(addressText(access), `${size} ${version}`);
    const reader = new Reader(store, size, version, cache, await cache.extents());
    await reader.read([0, Math.min(size, 1)]);
    readers.set(++opened, reader);
    return { object: opened, size, version };
  },

  async hasChanged(object: number): Promise<boolean> {
    const reader = readers.get(object);
    return reader !== undefined && (await factsIfThere(reader.store))?.version !== reader.version;
  },

  async close(object: number): Promise<void> {
    const reader = readers.get(object);
    readers.delete(object);
    await reader?.close();
  },

  async list(wanted: {
    access: Access;
    next: string | undefined;
    isFlat: boolean;
  }): Promise<Listing> {
    const { access, isFlat } = wanted;
    const store = await storeOf(access);
    const list = store.list?.bind(store);
    if (!list) throw new Fault('a web server cannot list its files');

    const [bucket, prefix] = bucketAndKey(access);
    const { entries, next } = await retrying((attempt) => list(attempt, wanted.next, isFlat));
    const named = entries.map(({ key, size }) => ({
      name: key.slice(prefix.lastIndexOf('/') + 1),
      url: addressText({ ...access, path: bucket ? `${bucket}/${key}` : key }),
      isFolder: key.endsWith('/'),
      size,
    }));
    return { entries: named.filter(({ name }) => name !== ''), next };
  },

  async upload(
    { access, ...wanted }: { access: Access } & Pick<Upload, 'file' | 'size' | 'replaces'>,
    control: Control,
  ): Promise<string> {
    const store = await objectOf(access);
    if (!store.upload) throw new Fault('a web server cannot be written to');

    const confirm = async (): Promise<void> => {
      if (((await factsIfThere(store))?.version ?? null) !== wanted.replaces) throw changedFault();
    };
    await confirm();
    return store.upload({ ...wanted, ...control, confirm });
  },

  async download(
    { access, file }: { access: Access; file: string },
    { signal, onProgress }: Control,
  ): Promise<void> {
    const store = await objectOf(access);
    await retrying(async (attempt) => {
      const { size } = await store.stat(attempt);
      const { body } = await store.get(attempt);
      let done = 0;
      body.on('data', ({ length }: Buffer) => (attempt.alive(), onProgress((done += length))));
      await pipeline(body, createWriteStream(file), attempt).catch((error: unknown) => {
        throw (error as NodeJS.ErrnoException).syscall === 'write'
          ? systemFault(error, 'write')
          : error;
      });
      if (Number.isFinite(size) && done !== size)
        throw new Passing('the answer of the server has the wrong length');
    }, signal);
  },
};

export type Calls = typeof calls;

/**
 * Fetched bytes on disk, shared by all processes. A folder holds one version of one object, and a
 * file one extent of it, named `START-LENGTH-CRC`. A file that is gone or damaged is fetched again.
 */

import { createHash, randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

import type { CacheReport } from '../../../protocol/remote';
import { addon } from '../hdf5/native/addon';

const USUAL_LIMIT = 2e9;
const ABOUT = 'address';
/** Trimming makes this much room, so that it is seldom needed. */
const SLACK = 0.1;

export function cacheFolder(): string {
  const { H5DESK_REMOTE_CACHE, LOCALAPPDATA, XDG_CACHE_HOME } = process.env;
  const system = {
    darwin: join(homedir(), 'Library', 'Caches'),
    win32: LOCALAPPDATA,
  }[process.platform as string];
  return (
    H5DESK_REMOTE_CACHE ??
    join(system ?? XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'h5desk', 'remote')
  );
}

const objectsFolder = (): string => join(cacheFolder(), 'v1');
const namesIn = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function limit(): Promise<number> {
  const text = await readFile(join(cacheFolder(), 'limit'), 'utf8').catch(() => '');
  return /^\d+$/.test(text) ? Number(text) : USUAL_LIMIT;
}

async function survey(): Promise<
  { folder: string; files: { path: string; size: number; used: number }[] }[]
> {
  const objects = [];
  for (const name of await namesIn(objectsFolder())) {
    const folder = join(objectsFolder(), name);
    const looks = (await namesIn(folder))
      .filter((one) => one !== ABOUT)
      .map(async (one) => {
        const { size = 0, mtimeMs: used = 0 } =
          (await stat(join(folder, one)).catch(() => undefined)) ?? {};
        return { path: join(folder, one), size, used };
      });
    objects.push({ folder, files: await Promise.all(looks) });
  }
  return objects;
}

const total = (items: { size: number }[]): number => items.reduce((sum, { size }) => sum + size, 0);

/** Removes what was used longest ago. Gives the size that is left. */
async function trim(most: number): Promise<number> {
  const objects = await survey();
  const files = objects.flatMap((object) => object.files).sort((a, b) => b.used - a.used);
  let size = total(files);
  for (let oldest; size > most && (oldest = files.pop()); size -= oldest.size)
    await rm(oldest.path, { force: true });

  const kept = new Set(files);
  for (const { folder, files: own } of objects)
    if (!own.some((file) => kept.has(file))) await rm(folder, { recursive: true, force: true });
  return size;
}

export async function manageCache(changes: {
  clear?: boolean | undefined;
  limit?: number | undefined;
}): Promise<CacheReport> {
  if (changes.limit !== undefined) {
    await mkdir(cacheFolder(), { recursive: true, mode: 0o700 });
    await writeFile(join(cacheFolder(), 'limit'), String(changes.limit));
  }
  if (changes.clear || changes.limit !== undefined) await trim(changes.clear ? 0 : await limit());

  const objects = [];
  for (const { folder, files } of await survey())
    objects.push({
      url: await readFile(join(folder, ABOUT), 'utf8').catch(() => ''),
      size: total(files),
    });
  objects.sort((a, b) => b.size - a.size);
  return { folder: cacheFolder(), limit: await limit(), size: total(objects), objects };
}

/** The bytes that may still be added before the cache must be looked at again. */
let room = 0;
/** Reserved, and not on disk yet. */
let pending = 0;
let turn: Promise<unknown> = Promise.resolve();

function reserve(size: number): Promise<boolean> {
  const reserving = turn.then(async () => {
    if (room < size) {
      const most = await limit();
      // Other processes add to it too, so this one takes only a part of the room at a time.
      const [share, writing] = [Math.max(size, SLACK * most), pending];
      room =
        size > most ? 0 : Math.min(share, most - writing - (await trim(most - writing - share)));
    }
    if (room < size) return false;
    room -= size;
    pending += size;
    return true;
  });
  turn = reserving.catch(() => undefined);
  return reserving;
}

export interface CachedExtent {
  start: number;
  length: number;
  file?: string | undefined;
}

export class CachedObject {
  private readonly folder: string;

  constructor(
    private readonly url: string,
    version: string,
  ) {
    const hash = createHash('sha256').update(`${url}\n${version}`).digest('hex');
    this.folder = join(objectsFolder(), hash.slice(0, 32));
    room = 0;
  }

  async extents(): Promise<CachedExtent[]> {
    return (await namesIn(this.folder)).flatMap((file) => {
      const [, start, length] = /^(\d+)-(\d+)-\d+$/.exec(file) ?? [];
      return length ? [{ start: Number(start), length: Number(length), file }] : [];
    });
  }

  async read({ start, file }: CachedExtent): Promise<Buffer | undefined> {
    if (file === undefined) return undefined;
    const path = join(this.folder, file);
    const bytes = await readFile(path).catch(() => undefined);
    if (!bytes || file !== `${start}-${bytes.length}-${addon().checksum(bytes)}`) return undefined;

    await utimes(path, new Date(), new Date()).catch(() => undefined);
    return bytes;
  }

  /** Gives the name of the file, unless there is no room. */
  async write(start: number, bytes: Buffer): Promise<string | undefined> {
    const [file, part] = [
      `${start}-${bytes.length}-${addon().checksum(bytes)}`,
      join(this.folder, randomUUID()),
    ];
    if (!(await reserve(bytes.length).catch(() => false))) return undefined;
    try {
      if (await mkdir(this.folder, { recursive: true, mode: 0o700 }))
        await writeFile(join(this.folder, ABOUT), this.url);
      await writeFile(part, bytes);
      await rename(part, join(this.folder, file));
      return file;
    } catch {
      await rm(part, { force: true }).catch(() => undefined);
      return undefined;
    } finally {
      pending -= bytes.length;
    }
  }
}

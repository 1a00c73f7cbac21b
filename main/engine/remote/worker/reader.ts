/** One version of one object, fetched in extents of whole blocks, from memory, the cache or the store. */

import { setMaxListeners } from 'node:events';

import { LRUCache } from 'lru-cache';

import { Fault } from '../../../../protocol/fault';
import type { CachedExtent, CachedObject } from '../cache';
import { changedFault, Passing, retrying } from '../retry';
import { Foresight } from './foresight';
import type { Range, Store } from './store';

const BLOCK = 2 ** 16;
const LARGEST_EXTENT = 64 * BLOCK;
/** Fetching this many unwanted bytes costs less than another request. */
const GAP_TO_FETCH = 4 * BLOCK;
const REQUESTS_AT_ONCE = 16;

interface Extent extends CachedExtent {
  loading?: Promise<Buffer> | undefined;
}

const held = new LRUCache<Extent, Buffer>({
  maxSize: 128 * 2 ** 20,
  sizeCalculation: ({ length }) => length,
});

export function noRanges(reason: string): Fault {
  return new Fault(`${reason}, so the file can only be downloaded whole`, { code: 'noRanges' });
}

export class Reader {
  private readonly extents = new Map<number, Extent>();
  private readonly foresight = new Foresight();
  private readonly closing = new AbortController();
  /** What was announced and is not under way yet. What a reader waits for does not queue. */
  private readonly queue = new Set<Extent>();
  private readonly running = new Set<Promise<unknown>>();
  /** The queue waits until a read misses the cache, so work that is done again fetches nothing. */
  private hasMissed = false;

  constructor(
    readonly store: Store,
    readonly size: number,
    readonly version: string,
    private readonly cache: CachedObject,
    cached: CachedExtent[],
  ) {
    setMaxListeners(0, this.closing.signal);
    for (const extent of cached) this.place(extent);
  }

  async read([start, end]: Range): Promise<Buffer> {
    const guessed = this.foresight.before([start, end]);
    this.expect([[start, end]]);
    this.expect(guessed);

    const parts = [];
    for (let at = start; at < end;) {
      const extent = this.extents.get(Math.floor(at / BLOCK)) as Extent;
      const upTo = Math.min(end, extent.start + extent.length);
      parts.push((await this.load(extent)).subarray(at - extent.start, upTo - extent.start));
      at = upTo;
    }
    const bytes = parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
    this.foresight.after(start, bytes);
    return bytes;
  }

  expect(ranges: Range[]): void {
    const merged: Range[] = [];
    for (const [start, end] of ranges.toSorted(([a], [b]) => a - b)) {
      const last = merged.at(-1);
      if (last && start <= last[1] + GAP_TO_FETCH) last[1] = Math.max(last[1], end);
      else merged.push([start, end]);
    }

    for (const [from, to] of merged) {
      const end = Math.min(this.size, BLOCK * Math.ceil(to / BLOCK));
      const isNew = (at: number): boolean => at < end && !this.extents.has(at / BLOCK);
      for (let start = from - (from % BLOCK); start < end; start += BLOCK) {
        let length = 0;
        while (length < LARGEST_EXTENT && isNew(start + length)) length += BLOCK;
        if (length > 0)
          this.queue.add(this.place({ start, length: Math.min(length, end - start) }));
      }
    }
    this.startQueued();
  }

  /** What has come still goes into the cache. */
  async close(): Promise<void> {
    this.queue.clear();
    this.closing.abort();
    await Promise.all(this.running);
    for (const extent of this.extents.values()) held.delete(extent);
  }

  private place(extent: Extent): Extent {
    for (let at = 0; at < extent.length; at += BLOCK)
      this.extents.set((extent.start + at) / BLOCK, extent);
    return extent;
  }

  private startQueued(): void {
    for (const extent of this.queue) {
      if (!this.hasMissed || this.running.size >= REQUESTS_AT_ONCE) return;
      this.load(extent).catch(() => undefined);
    }
  }

  private async load(extent: Extent): Promise<Buffer> {
    this.queue.delete(extent);
    const bytes = held.get(extent);
    if (bytes) return bytes;
    if (extent.loading) return extent.loading;

    let isFresh = false;
    const loading = this.cache.read(extent).then((old) => {
      if (old) return old;
      isFresh = this.hasMissed = true;
      const fetching = this.fetch(extent);
      this.startQueued();
      return fetching;
    });
    const keeping = loading
      .then(async (own) => {
        held.set(extent, own);
        if (isFresh) extent.file = await this.cache.write(extent.start, own);
      })
      .catch(() => undefined)
      .finally(() => {
        extent.loading = undefined;
        this.running.delete(keeping);
        this.startQueued();
      });
    this.running.add(keeping);
    return (extent.loading = loading);
  }

  private fetch({ start, length }: Extent): Promise<Buffer> {
    return retrying(async (attempt) => {
      const { body, range, version } = await this.store.get(
        attempt,
        [start, start + length],
        this.version,
      );
      try {
        if (version !== this.version) throw changedFault();
        // A server may answer with all of a file where all is asked for.
        if (range === undefined && length < this.size)
          throw noRanges('the server does not serve parts of a file');
        if (range !== undefined && range !== `bytes ${start}-${start + length - 1}/${this.size}`)
          throw range.endsWith(`/${this.size}`)
            ? new Passing('the server sent other bytes than were asked for')
            : changedFault();

        const bytes = Buffer.allocUnsafeSlow(length);
        let done = 0;
        for await (const part of body as AsyncIterable<Buffer>) {
          attempt.alive();
          part.copy(bytes, Math.min(done, length));
          done += part.length;
        }
        if (done !== length) throw new Passing('the answer of the server has the wrong length');
        return bytes;
      } finally {
        body.destroy();
      }
    }, this.closing.signal);
  }
}

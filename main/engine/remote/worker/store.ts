import type { Readable } from 'node:stream';

import type { Listing } from '../../../../protocol/address';
import type { Access } from '../access';
import type { Attempt } from '../retry';

export type Range = [start: number, end: number];

export interface Facts {
  size: number;
  /** Another whenever the bytes are others. */
  version: string | undefined;
}

export interface Answer extends Pick<Facts, 'version'> {
  body: Readable;
  /** The header `Content-Range`. */
  range: string | undefined;
}

export interface Upload {
  file: string;
  size: number;
  /** The version that it may replace, or `null` where there must be no object. */
  replaces: string | null;
  signal: AbortSignal;
  onProgress: (done: number) => void;
  /** Fails if that is not so any more, for the stores that ignore the condition. It comes just before the end. */
  confirm: () => Promise<void>;
}

/** One object of a store, or the folder of that name. */
export interface Store {
  stat(attempt: Attempt): Promise<Facts>;
  get(attempt: Attempt, range?: Range, version?: string): Promise<Answer>;
  /** Entries are named by their whole keys. Without `isFlat`, those below a further `/` fold into a folder. */
  list?(attempt: Attempt, next: string | undefined, isFlat: boolean): Promise<KeyListing>;
  /** Gives the new version. A failure leaves nothing behind. */
  upload?(upload: Upload): Promise<string>;
}

export interface KeyListing extends Pick<Listing, 'next'> {
  entries: { key: string; size?: number | undefined }[];
}

export const PAGE_SIZE = 1000;

export function bucketAndKey({ path }: Access): [bucket: string, key: string] {
  const [bucket = '', ...parts] = path.split('/');
  return [bucket, parts.join('/')];
}

export function rangeHeader(range: Range | undefined): string | undefined {
  return range && `bytes=${range[0]}-${range[1] - 1}`;
}

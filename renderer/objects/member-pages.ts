import type { Fault } from '../../protocol/fault';
import type { Entry } from '../../protocol/object';
import type { Order, Reply } from '../../protocol/requests';
import { ask } from '../engine/connection';
import type { PageCache, PageRequest } from '../engine/page-cache';
import type { Place } from '../tabs/tabs';

/** The engine opens every member of a page, so a page is not much more than a screen. */
const PAGE_ENTRIES = 50;

export const MEMBER_PAGES_KEPT = 200;

export type MemberPage = Reply<'listGroup'>;

export interface Listing extends Place {
  revision: string;
  order: Order;
  storage: boolean;
}

export function memberRequest(listing: Listing, position: number): PageRequest<MemberPage> {
  const { document, path, order, storage, revision } = listing;
  const start = position - (position % PAGE_ENTRIES);
  const params = { document, path, order, storage, start, count: PAGE_ENTRIES };

  return {
    key: JSON.stringify([document, path, order, start]),
    revision: `${revision} ${storage}`,
    load: (signal) => ask('listGroup', params, { signal }),
  };
}

export function memberAt(
  cache: PageCache<MemberPage>,
  listing: Listing,
  position: number,
): { entry?: Entry; fault?: Fault } {
  const { key, revision } = memberRequest(listing, position);
  const page = cache.get(key, revision);
  return { entry: page?.content?.entries[position % PAGE_ENTRIES], fault: page?.fault };
}

import { useEffect, useState, useSyncExternalStore } from 'react';

import { PageCache } from './page-cache';

/** A cache that lives as long as the component, and renders it again as pages arrive. */
export function usePageCache<Content>(limit: number): PageCache<Content> {
  const [cache] = useState(() => new PageCache<Content>(limit));
  useSyncExternalStore(cache.subscribe, cache.version);
  useEffect(() => () => cache.want([]), [cache]);
  return cache;
}

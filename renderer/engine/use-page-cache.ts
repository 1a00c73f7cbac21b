import { useCallback, useEffect, useState, useSyncExternalStore } from 'react';

import { PageCache } from './page-cache';

function oncePerFrame(work: () => void): () => void {
  let frame = 0;
  return () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(work);
  };
}

/** A cache that lives as long as the component, and renders it again as pages arrive. */
export function usePageCache<Content>(limit: number): PageCache<Content> {
  const [cache] = useState(() => new PageCache<Content>(limit));
  const subscribe = useCallback(
    (render: () => void) => cache.subscribe(oncePerFrame(render)),
    [cache],
  );
  useSyncExternalStore(subscribe, cache.version);
  useEffect(() => () => cache.want([]), [cache]);
  return cache;
}

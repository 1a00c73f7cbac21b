import { useEffect, useState } from 'react';
import { create } from 'zustand';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import type { Entry } from '../../protocol/object';
import { ask } from '../engine/connection';

const TYPING_PAUSE_MS = 150;

/** `focusRequests` counts the times that the Find command has asked for the search box. */
export const useFind = create(() => ({ query: '', focusRequests: 0 }));

export interface Search {
  matches: Entry[];
  searched: number;
  status: 'running' | 'complete' | 'limited' | 'stopped';
  fault?: Fault;
  stop?: () => void;
}

const STARTING: Search = { matches: [], searched: 0, status: 'running' };

/** The matches so far, which grow while the engine walks the file. */
export function useSearch(document: string, query: string): Search {
  const [found, setFound] = useState({ document, query, search: STARTING });

  useEffect(() => {
    const controller = new AbortController();
    let search: Search = { ...STARTING, stop: () => controller.abort() };
    let isLatest = true;

    function update(changes: Partial<Search>): void {
      search = { ...search, ...changes };
      if (isLatest) setFound({ document, query, search });
    }

    function onProgress({ done, matches = [] }: Progress): void {
      update({ searched: done, matches: search.matches.concat(matches) });
    }

    const timer = setTimeout(() => {
      update({});
      ask('find', { document, query }, { signal: controller.signal, onProgress }).then(
        ({ complete }) => update({ status: complete ? 'complete' : 'limited' }),
        (error: unknown) => {
          const fault = Fault.from(error);
          update({ status: 'stopped', fault: fault.code === 'cancelled' ? undefined : fault });
        },
      );
    }, TYPING_PAUSE_MS);

    return () => {
      isLatest = false;
      clearTimeout(timer);
      controller.abort();
    };
  }, [document, query]);

  return found.document === document && found.query === query ? found.search : STARTING;
}

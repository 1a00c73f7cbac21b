/** The state of a query's tab. */

import { create } from 'zustand';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import { afterDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import { rowQueries } from '../filter/row-query';
import { gridStores } from '../grid/grid-state';
import { runJobIfSlow } from '../jobs/jobs';
import { openObject } from '../tabs/navigation';
import { TabStores } from '../tabs/tab-stores';
import { activeTab, TOOLS, type Tab } from '../tabs/tabs';
import { noteQuery } from './kept-queries';

export interface QueryResult {
  id: string;
  document: string;
  sql: string;
  rowCount: number;
  warnings: string[];
  seconds: number;
}

export interface QueryState {
  sql: string;
  /** That of the named query that it was last kept as, or taken from. */
  name?: string | undefined;
  running?: { controller: AbortController; progress?: Progress } | undefined;
  result?: QueryResult | undefined;
  /** Of the last run. */
  failure?: { sql: string; fault: Fault } | undefined;
}

function release(result: Pick<QueryResult, 'document' | 'id'> | undefined): void {
  if (result) ask('release', { document: result.document, id: result.id }).catch(() => undefined);
}

export const queries = new TabStores<QueryState>(
  () => ({ sql: '' }),
  ({ running, result }) => {
    running?.controller.abort();
    release(result);
  },
);

/** The query in front, for commands. */
export const useShownQuery = create<{ shown: (QueryState & { tab: Tab }) | undefined }>(() => ({
  shown: undefined,
}));

let lastNumber = 0;

export function openQuery(document: string, sql: string): void {
  afterDraft(() => {
    openObject({ document, path: `${TOOLS.query} ${++lastNumber}` });
    queries.get(activeTab()?.id ?? -1).setState({ sql });
  });
}

/** The last result stays until there is a new one. */
export async function runQuery(tab: Tab): Promise<void> {
  const query = queries.get(tab.id);
  const { sql, running: earlier } = query.getState();
  const { document } = tab;
  const [id, controller, startedAt] = [
    crypto.randomUUID(),
    new AbortController(),
    performance.now(),
  ];
  const isLatest = (): boolean => query.getState().running?.controller === controller;

  earlier?.controller.abort();
  query.setState({ running: { controller }, failure: undefined });
  try {
    const reply = await runJobIfSlow(
      tab.path,
      ({ signal, onProgress: report }) => {
        function onProgress(progress: Progress): void {
          report(progress);
          if (isLatest()) query.setState({ running: { controller, progress } });
        }
        return ask('runSql', { document, id, sql }, { signal, onProgress });
      },
      controller,
    );
    controller.signal.throwIfAborted();

    release(query.getState().result);
    for (const stores of [gridStores, rowQueries]) stores.forget(tab.id);
    query.setState({
      running: undefined,
      result: { id, document, sql, ...reply, seconds: (performance.now() - startedAt) / 1000 },
    });
    void noteQuery(sql);
  } catch (error) {
    release({ document, id });
    if (isLatest())
      query.setState({ running: undefined, failure: { sql, fault: Fault.from(error) } });
  }
}

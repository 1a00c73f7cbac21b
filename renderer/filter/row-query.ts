/** A grid's filter and sort, and the selection that the engine keeps for them. */

import type { StoreApi } from 'zustand';

import { Fault } from '../../protocol/fault';
import type { Progress } from '../../protocol/messages';
import { displayName } from '../../protocol/path';
import type { SortKey } from '../../protocol/query-requests';
import type { View } from '../../protocol/view';
import { findDocument } from '../documents/documents';
import { ask } from '../engine/connection';
import { columnsOf } from '../grid/column-names';
import { runJobIfSlow } from '../jobs/jobs';
import { TabStores } from '../tabs/tab-stores';
import type { Tab } from '../tabs/tabs';

export interface NamedKey extends SortKey {
  name: string;
}

export interface Run {
  id: string;
  /** All that its rows depend on. */
  key: string;
  /** The document's, when it began. */
  revision: string | undefined;
  status: 'running' | 'done' | 'stopped';
  rowCount: number;
  progress?: Progress;
  seconds?: number;
  fault?: Fault;
  cancel: () => void;
  release: () => void;
}

export interface RowQueryState {
  /** What the bar holds, and why that was refused. */
  typed: string;
  refusal?: Fault | undefined;
  focusRequests: number;
  where: string;
  /** Whether `where` chose the grid's columns. */
  choosesColumns: boolean;
  sort: NamedKey[];
  /** The tables whose columns are shown beside this one's. */
  others: string[];
  repeats: number;
  run?: Run | undefined;
}

export type RowQuery = StoreApi<RowQueryState>;

/** By tab, and by the id of one of its grids. */
export const rowQueries = new TabStores<RowQueryState>(
  () => ({
    typed: '',
    focusRequests: 0,
    where: '',
    choosesColumns: false,
    sort: [],
    others: [],
    repeats: 0,
  }),
  ({ run }) => run?.release(),
);

/** An edit may have moved, renamed or dropped a column that is sorted by. */
async function presentKeys(document: string, view: View, sort: NamedKey[]): Promise<NamedKey[]> {
  const names = sort.length > 0 ? (await columnsOf(document, view)).map(({ name }) => name) : [];
  return sort
    .map((key) =>
      names[key.column] === key.name || key.name === String(key.column)
        ? key
        : { ...key, column: names.indexOf(key.name) },
    )
    .filter(({ column }) => column >= 0);
}

export function endRun(query: RowQuery): void {
  query.getState().run?.release();
  query.setState({ run: undefined });
}

export async function startRun(
  query: RowQuery,
  { document, path }: Tab,
  view: View,
  key: string,
): Promise<void> {
  const { where, sort: given, run: last } = query.getState();
  const [id, controller, startedAt] = [
    crypto.randomUUID(),
    new AbortController(),
    performance.now(),
  ];
  const cancel = (): void => controller.abort();
  function release(): void {
    cancel();
    ask('release', { document, id }).catch(() => undefined);
  }
  function change(changes: Partial<Run>): void {
    const { run } = query.getState();
    if (run?.id === id) query.setState({ run: { ...run, ...changes } });
  }

  last?.release();
  query.setState({
    run: {
      id,
      key,
      revision: findDocument(document)?.revision,
      status: 'running',
      rowCount: 0,
      cancel,
      release,
    },
  });
  try {
    const sort = await presentKeys(document, view, given);
    if (JSON.stringify(sort) !== JSON.stringify(given) && !controller.signal.aborted)
      return query.setState({ sort });

    const { rowCount } = await runJobIfSlow(
      `${where ? 'Filter' : 'Sort'} ${displayName(path)}`,
      ({ signal, onProgress: report }) => {
        function onProgress(progress: Progress): void {
          report(progress);
          change({ progress, rowCount: progress.found ?? 0 });
        }
        return ask('select', { document, view, id, where, sort }, { signal, onProgress });
      },
      controller,
    );
    change({ status: 'done', rowCount, seconds: (performance.now() - startedAt) / 1000 });
  } catch (error) {
    const fault = Fault.from(error);
    change({ status: 'stopped', fault: fault.code === 'cancelled' ? undefined : fault });
  }
}

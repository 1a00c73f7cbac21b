import { useLayoutEffect, useMemo, type ReactNode } from 'react';
import { useStore } from 'zustand';

import type { PlotHints } from '../../protocol/plot';
import type { TableDescription, View } from '../../protocol/view';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { useDocuments } from '../documents/documents';
import { useReply } from '../engine/use-reply';
import { Grid } from '../grid/grid';
import { gridStores } from '../grid/grid-state';
import { Plot } from '../plot/plot';
import type { Tab } from '../tabs/tabs';
import { FilterBar } from './filter-bar';
import { endRun, rowQueries, startRun, type RowQuery, type Run } from './row-query';
import { usePlottedRows } from './shown-rows';

interface Props {
  id: string;
  tab: Tab;
  view: View;
  table: TableDescription;
  /** With these, the rows are plotted. */
  hints?: PlotHints | undefined;
}

function emptyText(run: Run | undefined): string {
  if (run?.status === 'done') return 'No rows match';
  return run?.status === 'stopped' ? 'Stopped' : '';
}

function Selected({ id, tab, view, table, hints, query }: Props & { query: RowQuery }) {
  const { where, sort, repeats, run: last } = useStore(query);
  const rowsRevision = useDocuments(
    ({ documents }) => documents.find((it) => it.id === tab.document)?.rowsRevision,
  );

  const selects = where !== '' || sort.length > 0;
  const key = selects
    ? JSON.stringify([view, where, sort, repeats, view.result ?? rowsRevision])
    : undefined;
  const run = last?.key === key ? last : undefined;

  useLayoutEffect(() => {
    if (query.getState().run?.key === key) return;
    if (key === undefined) endRun(query);
    else void startRun(query, tab, view, key);
  });

  // Until it has rows, the engine may not know of a selection.
  const rowCount = selects ? (run?.rowCount ?? 0) : table.rowCount;
  const shown = rowCount > 0 && run ? { ...view, selection: run.id } : view;
  const rows = useMemo(() => ({ ...table, rowCount }), [table, rowCount]);

  const filtered = { tab, view, table, query, store: gridStores.get(tab.id, id) };
  useLayoutEffect(() => {
    if (hints) usePlottedRows.setState({ rows: { ...filtered, view: shown, table: rows } });
    return hints && (() => usePlottedRows.setState({ rows: undefined }));
  });

  const bar = <FilterBar filtered={filtered} run={run} />;
  if (hints) {
    const hasRows = !selects || (rowCount > 0 && run?.status !== 'running');
    return (
      <>
        {(selects || !table.axes) && bar}
        {hasRows ? (
          <Plot id={id} tab={tab} view={shown} table={rows} hints={hints} />
        ) : (
          <p className="view-note soft">{emptyText(run)}</p>
        )}
      </>
    );
  }

  return (
    <>
      {bar}
      <Grid
        id={id}
        tab={tab}
        view={shown}
        table={rows}
        tableRows={table.rowCount}
        query={query}
        emptyText={selects ? emptyText(run) : 'No rows'}
      />
    </>
  );
}

function SideBySide({ others, ...props }: Props & { query: RowQuery; others: string[] }) {
  const { tab, query } = props;
  const view = { ...props.view, with: others };
  const { reply: table, fault } = useReply('describeTable', { document: tab.document, view });
  const actions = [{ label: 'Show Alone', run: () => query.setState({ others: [] }) }];

  return (
    <>
      <Message
        tone="info"
        text={`With the columns of ${others.join(', ')}. Only single cells can be edited.`}
        actions={actions}
      />
      {fault && <FaultMessage fault={fault} document={tab.document} />}
      {table && <Selected {...props} view={view} table={table} />}
    </>
  );
}

/** A grid under its filter bar. */
export function FilteredGrid(props: Props): ReactNode {
  const query = rowQueries.get(props.tab.id, props.id);
  const others = useStore(query, (state) => state.others);
  return others.length > 0 ? (
    <SideBySide {...props} query={query} others={others} />
  ) : (
    <Selected {...props} query={query} />
  );
}

import './sql.css';

import { Play, Square } from 'lucide-react';
import { useLayoutEffect, type ReactNode } from 'react';
import { useStore } from 'zustand';

import { counted } from '../../protocol/quantities';
import { tableHints } from '../../protocol/plot';
import { FaultMessage } from '../alerts/fault-message';
import { Message } from '../alerts/message';
import { useCodeEditor } from '../code/load-editor';
import { useMistake } from '../code/use-mistake';
import { shortcutText } from '../commands/keys';
import { runCommand } from '../commands/run';
import { Splitter } from '../controls/splitter';
import { useReply } from '../engine/use-reply';
import { FilteredGrid } from '../filter/filtered-grid';
import { host } from '../host/host';
import { JobProgress } from '../jobs/job-list';
import { useSettings } from '../settings/settings';
import type { Tab } from '../tabs/tabs';
import { ViewSwitch } from '../views/mode-switch';
import { queries, useShownQuery, type QueryResult, type QueryState } from './query';
import { sqlAssistant } from './sql-assistant';

const hints = tableHints('result');

function ResultGrid({ tab, result: { id, warnings } }: { tab: Tab; result: QueryResult }) {
  const view = { path: '', mode: 'auto', result: id } as const;
  const { reply: table, fault } = useReply('describeTable', { document: tab.document, view });
  return (
    <>
      {warnings.map((text) => (
        <Message key={text} tone="warning" text={text} />
      ))}
      {fault && <FaultMessage fault={fault} />}
      {table && (
        <FilteredGrid
          id={id}
          tab={tab}
          view={view}
          table={table}
          hints={tab.shows === 'plot' ? hints : undefined}
        />
      )}
    </>
  );
}

function statusText({ running, result, failure }: QueryState): string {
  if (running) return 'Running…';
  if (failure) return failure.fault.code === 'cancelled' ? 'Cancelled' : 'Failed';
  return result ? `${counted(result.rowCount, 'row')} · ${result.seconds.toFixed(2)} s` : '';
}

function Toolbar({ tab, state }: { tab: Tab; state: QueryState }) {
  const { running, result, name } = state;
  return (
    <div className="view-bar">
      <button
        type="button"
        className="button small primary"
        title={shortcutText('runQuery', host.isMac)}
        onClick={() => runCommand('runQuery')}
      >
        <Play />
        Run
      </button>
      {running && (
        <button type="button" className="button small" onClick={() => runCommand('cancelQuery')}>
          <Square />
          Cancel
        </button>
      )}
      {running && <JobProgress job={{ title: 'Query', progress: running.progress }} />}
      <span className="query-status soft truncated" role="status" aria-label="Query status">
        {statusText(state)}
      </span>
      {name && <span className="truncated">{name}</span>}
      <button type="button" className="button small" onClick={() => runCommand('nameQuery')}>
        Name…
      </button>
      {result && (
        <button type="button" className="button small" onClick={() => runCommand('saveResult')}>
          Save as Table…
        </button>
      )}
      {result && <ViewSwitch tab={tab} />}
    </div>
  );
}

export function QueryView({ tab }: { tab: Tab }): ReactNode {
  const { document } = tab;
  const query = queries.get(tab.id);
  const state = useStore(query);
  const { sql, result, failure } = state;

  const { Editor } = useCodeEditor(true);
  const height = useSettings((settings) => settings.editorHeight);
  const mistake = useMistake('checkSql', { document, sql }, sql);
  const fault = failure?.fault.code === 'cancelled' ? undefined : failure?.fault;

  useLayoutEffect(() => {
    useShownQuery.setState({ shown: { ...state, tab } });
    return () => useShownQuery.setState({ shown: undefined });
  }, [state, tab]);

  return (
    <div className="object-view" role="tabpanel" aria-label={tab.path}>
      <Toolbar tab={tab} state={state} />
      <div className="query-editor" style={{ height }}>
        {Editor && (
          <Editor
            language="sql"
            label="SQL"
            placeholder={'SELECT * FROM "/path/of/a/table"'}
            value={sql}
            mistake={(failure?.sql === sql ? fault : undefined) ?? mistake}
            assistant={sqlAssistant(document)}
            onChange={(text) => query.setState({ sql: text })}
          />
        )}
      </div>
      <Splitter pane="editorHeight" />
      {fault && <FaultMessage fault={fault} document={document} />}
      {result ? (
        <ResultGrid key={result.id} tab={tab} result={result} />
      ) : (
        <p className="view-note soft">
          A table is named by its path in double quotes, such as &quot;/df&quot;, or in another open
          file, &quot;survey.h5:/df&quot;. {shortcutText('runQuery', host.isMac)} runs the query.
        </p>
      )}
    </div>
  );
}

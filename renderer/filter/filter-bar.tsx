import './filter.css';

import { Ellipsis, ListFilter, X } from 'lucide-react';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';

import { contextMenus } from '../../protocol/menus';
import { grouped } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import type { Stretch } from '../code/assistant';
import { useCodeEditor } from '../code/load-editor';
import { useMistake } from '../code/use-mistake';
import { showMenuBelow } from '../commands/context-menu';
import { runCommand } from '../commands/run';
import { IconButton } from '../controls/icon-button';
import { useRevision } from '../documents/documents';
import { focusGrid } from '../grid/grid';
import { JobProgress } from '../jobs/job-list';
import { applyFilter, type Filtered } from './apply-filter';
import { filterAssistant } from './filter-assistant';
import type { Run } from './row-query';

const LABEL = 'Filter';
const PLACEHOLDER = 'Filter, such as x > 0 & kind == "fan"';

function RunStatus({ run, isFilter, isOld }: { run: Run; isFilter: boolean; isOld: boolean }) {
  const { status, rowCount, seconds = 0, progress } = run;
  const found = isFilter
    ? `${grouped(rowCount)} ${rowCount === 1 ? 'match' : 'matches'}`
    : 'Sorted';
  const soFar = rowCount > 0 ? `${found} so far` : '';
  const text = {
    running: soFar,
    done: `${found} · ${seconds.toFixed(2)} s`,
    stopped: soFar ? `Stopped, ${soFar}` : 'Stopped',
  }[status];

  return (
    <>
      <span className="soft" role="status" aria-label="Matches" aria-busy={status === 'running'}>
        {text}
      </span>
      {status === 'running' && (
        <>
          <JobProgress job={{ title: 'Scan', progress }} />
          <button type="button" className="button small" onClick={run.cancel}>
            Cancel
          </button>
        </>
      )}
      {(status === 'stopped' || (status === 'done' && isOld)) && (
        <button
          type="button"
          className="button small"
          title="Edited rows keep their place until then"
          onClick={() => runCommand('reapply')}
        >
          Apply Again
        </button>
      )}
    </>
  );
}

/** A plain text box until it is first used, so that a table opens without Monaco. */
export function FilterBar({
  filtered,
  run,
}: {
  filtered: Filtered;
  run: Run | undefined;
}): ReactNode {
  const { tab, view, query } = filtered;
  const { document } = tab;
  const { typed, where, refusal, focusRequests } = useStore(query);
  const revision = useRevision(document);

  const input = useRef<HTMLInputElement>(null);
  const caret = useRef<Stretch>();
  const [firstRequests] = useState(focusRequests);
  const [isUsed, setUsed] = useState(false);
  const { Editor } = useCodeEditor(isUsed);
  const mistake = useMistake(
    'checkFilter',
    { document, view, where: typed },
    typed === where ? '' : typed,
  );
  const fault = refusal ?? run?.fault;

  useEffect(() => {
    if (focusRequests !== firstRequests) input.current?.focus();
  }, [focusRequests, firstRequests]);

  const onChange = (text: string): unknown =>
    text !== query.getState().typed && query.setState({ typed: text, refusal: undefined });
  const onEnter = (): void => void applyFilter(filtered, query.getState().typed);
  function onEscape(): void {
    onChange(where);
    focusGrid();
  }

  return (
    <>
      <div className="filter-bar" role="search" aria-label="Filter rows">
        <div className="filter-field" data-invalid={fault ? true : undefined}>
          <ListFilter />
          {Editor ? (
            <Editor
              language="filter"
              label={LABEL}
              placeholder={PLACEHOLDER}
              value={typed}
              mistake={refusal ?? mistake}
              assistant={filterAssistant(document, view)}
              focusRequests={focusRequests}
              caret={() => caret.current}
              {...{ onChange, onEnter, onEscape }}
            />
          ) : (
            <input
              ref={input}
              aria-label={LABEL}
              placeholder={PLACEHOLDER}
              value={typed}
              onFocus={() => setUsed(true)}
              onBlur={() => setUsed(false)}
              onChange={({ target }) => onChange(target.value)}
              onSelect={({ currentTarget: box }) =>
                (caret.current = { at: box.selectionStart ?? 0, end: box.selectionEnd ?? 0 })
              }
              onKeyDown={({ key }) =>
                key === 'Enter' ? onEnter() : key === 'Escape' && onEscape()
              }
            />
          )}
          {(typed !== '' || where !== '') && (
            <IconButton
              icon={X}
              label="Clear the filter"
              onClick={() => void applyFilter(filtered, '')}
            />
          )}
        </div>
        {run && (
          <RunStatus
            run={run}
            isFilter={where !== ''}
            isOld={view.result === undefined && run.revision !== revision}
          />
        )}
        <IconButton
          icon={Ellipsis}
          label="More about these rows"
          aria-haspopup="menu"
          onClick={(event) => showMenuBelow(event, contextMenus.filterBar)}
        />
      </div>
      {fault && <FaultMessage fault={fault} document={document} />}
    </>
  );
}

import { useState, type ReactNode } from 'react';

import { displayName, parentPath } from '../../protocol/path';
import { grouped } from '../../protocol/quantities';
import { FaultMessage } from '../alerts/fault-message';
import { EntryIcon } from '../objects/entry-icon';
import { useListWindow } from '../scrolling/use-list-window';
import { VirtualList, type RowProps } from '../scrolling/virtual-list';
import { openObject } from '../tabs/navigation';
import { objectTab, samePlace, useTabs } from '../tabs/tabs';
import { useSearch, type Search } from './search';

function statusText({ status, matches, searched }: Search): string {
  const found = `${grouped(matches.length)} ${matches.length === 1 ? 'match' : 'matches'}`;
  switch (status) {
    case 'running':
      return searched === 0 ? 'Searching…' : `${found} in ${grouped(searched)} objects…`;
    case 'complete':
      return found;
    case 'limited':
      return `The first ${found}`;
    case 'stopped':
      return `Stopped after ${found}`;
  }
}

export function Matches({ document, query }: { document: string; query: string }): ReactNode {
  const search = useSearch(document, query);
  const list = useListWindow(search.matches.length);
  const tab = useTabs(objectTab);
  const [cursor, setCursor] = useState(0);

  function open(index: number, keep: boolean): void {
    const entry = search.matches[index];
    if (entry) openObject({ document, path: entry.path }, { keep });
  }

  function row(index: number): RowProps {
    const entry = search.matches[index];
    if (!entry) return {};

    return {
      title: displayName(entry.path),
      'aria-selected': samePlace(tab, { document, path: entry.path }),
      children: (
        <>
          <EntryIcon entry={entry} />
          <span className="truncated">{displayName(entry.name)}</span>
          <span className="entry-target truncated">{displayName(parentPath(entry.path))}</span>
        </>
      ),
    };
  }

  return (
    <>
      <div className="find-status">
        <span className="truncated" role="status">
          {statusText(search)}
        </span>
        {search.status === 'running' && search.stop && (
          <button type="button" className="link" onClick={search.stop}>
            Stop
          </button>
        )}
      </div>
      {search.fault && <FaultMessage fault={search.fault} document={document} />}
      <VirtualList
        list={list}
        role="listbox"
        label="Matches"
        cursor={cursor}
        onCursor={setCursor}
        onChoose={open}
        row={row}
        empty={
          search.status === 'complete' &&
          'Try part of a name, a glob such as run_*, or @attribute=value.'
        }
      />
    </>
  );
}

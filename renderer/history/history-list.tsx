import './history.css';

import { useEffect, useState, type ReactNode } from 'react';

import type { DocumentState } from '../../protocol/document';
import { displayName } from '../../protocol/path';
import { attempt } from '../alerts/alerts';
import { afterDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import { useListWindow } from '../scrolling/use-list-window';
import { VirtualList, type RowProps } from '../scrolling/virtual-list';

/** Row 0 is the file before any edit, so a row's index is its position in History. */
export function HistoryList({ state }: { state: DocumentState }): ReactNode {
  const { id: document, history } = state;
  const list = useListWindow(history.steps.length + 1);
  const [moved, setMoved] = useState<{ from: number; to: number }>();
  const cursor = moved?.from === history.position ? moved.to : history.position;

  const { reveal, page } = list;
  useEffect(() => reveal(history.position), [reveal, page, history.position]);

  function goTo(position: number): void {
    afterDraft(() => void attempt(document, () => ask('goToStep', { document, position })));
  }

  function row(position: number): RowProps {
    const text = displayName(history.steps[position - 1]?.description ?? `Open ${state.name}`);
    return {
      className: position > history.position ? 'step undone' : 'step',
      title: text,
      'aria-selected': position === history.position,
      children: (
        <>
          <span className="truncated">{text}</span>
          {position === history.saved && <span className="saved-point">Saved</span>}
        </>
      ),
    };
  }

  return (
    <VirtualList
      list={list}
      role="listbox"
      label="History"
      cursor={cursor}
      onCursor={(to) => setMoved({ from: history.position, to })}
      onChoose={goTo}
      row={row}
    />
  );
}

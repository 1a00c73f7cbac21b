import './find.css';

import { Search, X } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent, type ReactNode } from 'react';

import { IconButton } from '../controls/icon-button';
import { useFind } from './search';

const MAX_QUERY_LENGTH = 1000;

/** `onLeave` moves the focus to the list below. */
export function FindBox({ onLeave }: { onLeave: () => void }): ReactNode {
  const { query, focusRequests } = useFind();
  const box = useRef<HTMLInputElement>(null);
  const clear = (): void => useFind.setState({ query: '' });

  useEffect(() => {
    if (focusRequests === 0) return;
    box.current?.focus();
    box.current?.select();
  }, [focusRequests]);

  function onKeyDown({ key }: KeyboardEvent): void {
    if (key === 'Escape') clear();
    if (key === 'ArrowDown' || key === 'Enter') onLeave();
  }

  return (
    <div className="find-box" role="search">
      <Search />
      <input
        ref={box}
        className="field"
        role="searchbox"
        aria-label="Find in file"
        placeholder="Find in file…"
        title="Part of a name, a glob such as run_*, @attribute or @attribute=value"
        maxLength={MAX_QUERY_LENGTH}
        value={query}
        onChange={(event) => useFind.setState({ query: event.target.value })}
        onKeyDown={onKeyDown}
      />
      {query !== '' && <IconButton icon={X} label="Clear the search" onClick={clear} />}
    </div>
  );
}

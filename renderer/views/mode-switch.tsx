import { Folder, Table2 } from 'lucide-react';

import type { ReactNode } from 'react';
import type { ObjectDescription } from '../../protocol/object';
import { onArrowKeys } from '../controls/arrow-keys';
import { afterDraft } from '../editing/draft';
import { changeTab, type Tab } from '../tabs/tabs';
import { canPlot, showsPlot } from './shows';

const TITLES = {
  Members: 'What the group holds',
  Table: 'The values as their author meant them',
  Plot: 'The values as a picture',
  Raw: 'The values as they are stored',
};

type Name = keyof typeof TITLES;

/** Without an `object`, for the result of a query. */
export function ViewSwitch({ tab, object }: { tab: Tab; object?: ObjectDescription }): ReactNode {
  const isGroup = object?.kind === 'group';
  const first: Name = isGroup && tab.mode !== 'columns' ? 'Members' : 'Table';
  const names: Name[] = object && !isGroup ? [first, 'Plot', 'Raw'] : [first, 'Plot'];
  const shown = showsPlot(tab, object) ? 'Plot' : tab.mode === 'raw' ? 'Raw' : first;

  function show(name: Name): void {
    const mode = name === 'Raw' ? 'raw' : tab.mode === 'raw' ? 'auto' : tab.mode;
    afterDraft(() =>
      changeTab(tab.id, {
        mode,
        shows: name === 'Plot' ? 'plot' : 'values',
        plane: mode === tab.mode ? tab.plane : undefined,
      }),
    );
  }

  return (
    <div className="mode-switch" role="radiogroup" aria-label="View" onKeyDown={onArrowKeys}>
      {names.map((name) => (
        <button
          key={name}
          type="button"
          role="radio"
          title={TITLES[name]}
          aria-checked={name === shown}
          tabIndex={name === shown ? 0 : -1}
          onClick={() => show(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

export function ModeSwitch({ tab, object }: { tab: Tab; object: ObjectDescription }): ReactNode {
  const isJoined = tab.mode === 'columns';
  const join = (): void =>
    afterDraft(() =>
      changeTab(tab.id, { mode: isJoined ? 'auto' : 'columns', plane: undefined, shows: 'values' }),
    );

  return (
    <>
      {object.kind === 'group' && (object.offersColumns || isJoined) && (
        <button type="button" className="button small" onClick={join}>
          {isJoined ? <Folder /> : <Table2 />}
          {isJoined ? 'Show members' : 'Show as table'}
        </button>
      )}
      {canPlot(tab, object) && <ViewSwitch tab={tab} object={object} />}
    </>
  );
}

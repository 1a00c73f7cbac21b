import { Folder, Table2 } from 'lucide-react';

import type { ReactNode } from 'react';
import type { ObjectDescription } from '../../protocol/object';
import { onArrowKeys } from '../controls/arrow-keys';
import { afterDraft } from '../editing/draft';
import { changeTab, type Tab } from '../tabs/tabs';

const MODES = [
  { mode: 'auto', label: 'Table', title: 'The values as their author meant them' },
  { mode: 'raw', label: 'Raw', title: 'The values as they are stored' },
] as const;

export function ModeSwitch({ tab, object }: { tab: Tab; object: ObjectDescription }): ReactNode {
  const show = (mode: Tab['mode']): void =>
    afterDraft(() => changeTab(tab.id, { mode, plane: undefined }));

  if (object.kind === 'group' && (object.offersColumns || tab.mode === 'columns')) {
    const joined = tab.mode === 'columns';
    return (
      <button
        type="button"
        className="button small"
        onClick={() => show(joined ? 'auto' : 'columns')}
      >
        {joined ? <Folder /> : <Table2 />}
        {joined ? 'Show members' : 'Show as table'}
      </button>
    );
  }
  if (object.kind !== 'table' && object.kind !== 'dataset') return null;

  return (
    <div className="mode-switch" role="radiogroup" aria-label="View" onKeyDown={onArrowKeys}>
      {MODES.map(({ mode, label, title }) => (
        <button
          key={mode}
          type="button"
          role="radio"
          title={title}
          aria-checked={tab.mode === mode}
          tabIndex={tab.mode === mode ? 0 : -1}
          onClick={() => show(mode)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

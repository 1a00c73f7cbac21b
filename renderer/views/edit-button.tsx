import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';

import { contextMenus } from '../../protocol/menus';
import type { ObjectDescription } from '../../protocol/object';
import { showMenuBelow } from '../commands/context-menu';

export function EditButton({ object: { kind } }: { object: ObjectDescription }): ReactNode {
  if (kind === 'broken' || kind === 'datatype') return null;

  const [label, layout] =
    kind === 'group' ? ['New', contextMenus.group] : ['Edit', contextMenus.table];
  return (
    <button
      type="button"
      className="button small"
      aria-haspopup="menu"
      onClick={(event) => showMenuBelow(event, layout)}
    >
      {label}
      <ChevronDown />
    </button>
  );
}

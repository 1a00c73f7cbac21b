import { ChevronRight, Database, Lock } from 'lucide-react';

import type { ReactNode } from 'react';
import type { Entry } from '../../protocol/object';
import { displayName } from '../../protocol/path';
import { grouped, shapeText } from '../../protocol/quantities';
import { UnsavedMark } from '../controls/unsaved-mark';
import { EntryIcon } from '../objects/entry-icon';
import { targetText } from '../objects/entry-text';
import { PendingRow } from '../objects/pending-row';
import type { TreeRow } from './use-tree-rows';

function brief({ kind, shape, label, members }: Entry): string {
  if (kind === 'group') return members === undefined ? '' : grouped(members);

  const size = shape === undefined || shape?.length === 0 ? '' : shapeText(shape);
  return [size, kind === 'table' ? '' : label].filter(Boolean).join('  ');
}

function Content({ row: { state, parent, entry, fault } }: { row: TreeRow }) {
  if (parent === null) {
    return (
      <>
        <Database className="soft" />
        <span className="tree-file truncated">{state.name}</span>
        {state.readOnly !== null && (
          <Lock className="tree-lock" role="img" aria-label="Read-only" />
        )}
        {state.unsaved > 0 && <UnsavedMark />}
      </>
    );
  }
  if (!entry) return <PendingRow fault={fault} />;

  const target = targetText(entry);
  return (
    <>
      <EntryIcon entry={entry} />
      <span className="truncated">{displayName(entry.name)}</span>
      {state.unsavedPaths.includes(entry.path) && <UnsavedMark />}
      <span className={`entry-target truncated ${target ? '' : 'tree-brief'}`} aria-hidden>
        {target || brief(entry)}
      </span>
    </>
  );
}

export function TreeItem({ row, onToggle }: { row: TreeRow; onToggle: () => void }): ReactNode {
  return (
    <>
      <span
        className="tree-twisty"
        onClick={(event) => {
          if (row.expanded === undefined) return;
          event.stopPropagation();
          onToggle();
        }}
      >
        {row.expanded !== undefined && <ChevronRight />}
      </span>
      <Content row={row} />
    </>
  );
}

import './tree.css';

import type { KeyboardEvent, MouseEvent, ReactNode } from 'react';

import { commands } from '../../protocol/commands';
import { contextMenus } from '../../protocol/menus';
import { displayName, parentPath } from '../../protocol/path';
import { isMenuKey, showContextMenu } from '../commands/context-menu';
import { commandFor } from '../commands/keys';
import { runCommand } from '../commands/run';
import { useDocument } from '../documents/documents';
import { afterDraft } from '../editing/draft';
import { host } from '../host/host';
import { entrySummary } from '../objects/entry-text';
import { VirtualList, type RowProps } from '../scrolling/virtual-list';
import { openObject } from '../tabs/navigation';
import { objectTab, useTabs } from '../tabs/tabs';
import { expandFileOrTell } from './branch-keeper';
import { collapse, expand, useExpansion } from './expansion';
import type { Slot } from './outline';
import { TreeItem } from './tree-item';
import { useDragging } from './use-dragging';
import { useReveal } from './use-reveal';
import { useTreeRows, type TreeRow } from './use-tree-rows';

const INDENT = 12;

function toggle({ document, path, position, entry, expanded }: TreeRow): void {
  if (path === undefined || expanded === undefined) return;

  if (expanded) collapse({ document, path });
  else if (entry) expand({ document, path }, { position, members: entry.members ?? 0 });
  else expandFileOrTell(document);
}

function open({ document, path }: TreeRow, keep: boolean): void {
  if (path !== undefined) openObject({ document, path }, { keep });
}

function parentSlot({ document, parent }: Slot): Slot {
  if (parent === null || parent === '/') return { document, parent: null, position: 0 };

  const position = useExpansion.getState().expanded.get(document)?.get(parent)?.position ?? 0;
  return { document, parent: parentPath(parent), position };
}

export function Tree(): ReactNode {
  const { outline, list, rowAt } = useTreeRows();
  const dragging = useDragging();
  const tab = useTabs(objectTab);
  const isOpen = useDocument(tab?.document) !== undefined;
  const slot = useExpansion((state) => state.cursor);
  const cursor = (slot && outline.indexOf(slot)) ?? 0;

  const isShown = (row: TreeRow | undefined): boolean =>
    row !== undefined && row.document === tab?.document && row.path === tab.path;
  useReveal(isOpen ? tab : undefined, isShown(rowAt(cursor)), outline, list.reveal);

  function moveTo(index: number): void {
    useExpansion.setState({ cursor: outline.rowAt(index) });
    list.reveal(index);
  }

  function choose(index: number, keep: boolean): void {
    const row = rowAt(index);
    if (!row) return;

    if (row.expanded === false || (isShown(row) && row.entry && !keep)) toggle(row);
    open(row, keep);
  }

  function showMenu(event: MouseEvent | KeyboardEvent, row: TreeRow): void {
    if (row.path === undefined) return;

    open(row, false);
    showContextMenu(event, row.parent === null ? contextMenus.file : contextMenus.object);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const row = rowAt(cursor);
    if (!row) return;

    const command = commandFor(event, host.isMac, 'tree');
    if (command && commands[command].within === 'tree' && row.path !== undefined) {
      event.preventDefault();
      afterDraft(() => {
        open(row, false);
        runCommand(command);
      });
    } else if (event.key === 'ArrowRight') {
      if (!row.expanded) toggle(row);
      else if (rowAt(cursor + 1)?.parent === row.path) moveTo(cursor + 1);
    } else if (event.key === 'ArrowLeft') {
      if (row.expanded) toggle(row);
      else moveTo(outline.indexOf(parentSlot(row)) ?? cursor);
    } else if (isMenuKey(event)) {
      showMenu(event, row);
    }
  }

  function rowProps(index: number): RowProps {
    const row = rowAt(index);
    if (!row) return {};

    const { entry, state, parent, depth } = row;
    const name = entry && displayName(entry.name);
    // A drag towards an edge scrolls, since the wheel does not turn during one.
    const drag = dragging(row, () => list.reveal(index > list.top + 1 ? index + 1 : index - 1));
    return {
      ...drag,
      subject: `${row.document} ${row.path ?? ''}`,
      className: `tree-row ${drag.className}`,
      style: { paddingLeft: 2 + depth * INDENT },
      title: parent === null ? state.file : entry && `${name}: ${entrySummary(entry)}`,
      'aria-description': entry && entrySummary(entry),
      'aria-level': depth + 1,
      'aria-posinset': row.position + 1,
      'aria-setsize': row.siblings,
      'aria-expanded': row.expanded,
      'aria-selected': isShown(row),
      onContextMenu: (event) => showMenu(event, row),
      children: <TreeItem row={row} onToggle={() => toggle(row)} />,
    };
  }

  return (
    <VirtualList
      list={list}
      role="tree"
      label="Files"
      cursor={cursor}
      onCursor={(index) => useExpansion.setState({ cursor: outline.rowAt(index) })}
      onChoose={choose}
      onKeyDown={onKeyDown}
      row={rowProps}
    />
  );
}

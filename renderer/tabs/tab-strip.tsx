import './tabs.css';

import { ArrowLeft, ArrowRight, PanelBottom, PanelRight, SquareTerminal, X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';

import { contextMenus } from '../../protocol/menus';
import { baseName, displayName } from '../../protocol/path';
import { CommandButton } from '../commands/command-button';
import { showContextMenu } from '../commands/context-menu';
import { onArrowKeys } from '../controls/arrow-keys';
import { UnsavedMark } from '../controls/unsaved-mark';
import { useDocument, useDocuments } from '../documents/documents';
import { closeTabs, openObject } from './navigation';
import { toolOf, useTabs, type Tab } from './tabs';

const MIDDLE_BUTTON = 1;

function TabButton({ tab, active }: { tab: Tab; active: boolean }) {
  const ref = useRef<HTMLDivElement>(null);
  const state = useDocument(tab.document);
  const severalFiles = useDocuments(({ documents }) => documents.length > 1);

  useEffect(() => {
    if (active) ref.current?.scrollIntoView({ inline: 'nearest' });
  }, [active]);

  if (!state) return null;
  const isRoot = tab.path === '/';
  const name = isRoot ? state.name : displayName(toolOf(tab) ? tab.path : baseName(tab.path));
  const close = (): void => closeTabs(({ id }) => id === tab.id);

  return (
    <div
      ref={ref}
      role="tab"
      className={tab.kept ? 'tab' : 'tab preview'}
      aria-selected={active}
      title={`${state.name}::${displayName(tab.path)}${tab.kept ? '' : ' (preview)'}`}
      tabIndex={active ? 0 : -1}
      onClick={() => openObject(tab)}
      onDoubleClick={() => openObject(tab, { keep: true })}
      onAuxClick={({ button }) => button === MIDDLE_BUTTON && close()}
      onContextMenu={(event) => {
        openObject(tab);
        showContextMenu(event, contextMenus.tab);
      }}
    >
      <span className="truncated">{name}</span>
      {severalFiles && !isRoot && <span className="tab-file truncated">{state.name}</span>}
      {state.unsavedPaths.includes(tab.path) && <UnsavedMark />}
      {/* A tab may hold no other control. Keys close it by the command. */}
      <span
        className="icon-button"
        title={`Close ${name}`}
        aria-hidden
        onClick={(event) => {
          event.stopPropagation();
          close();
        }}
      >
        <X />
      </span>
    </div>
  );
}

export function TabStrip(): ReactNode {
  const { tabs, active } = useTabs();
  return (
    <div className="tab-strip">
      <div className="tab-tools">
        <CommandButton command="back" icon={ArrowLeft} />
        <CommandButton command="forward" icon={ArrowRight} />
      </div>
      <div
        className="tab-list"
        role="tablist"
        aria-label="Open objects"
        onKeyDown={onArrowKeys}
        onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
      >
        {tabs.map((tab) => (
          <TabButton key={tab.id} tab={tab} active={tab.id === active} />
        ))}
      </div>
      <div className="tab-tools">
        <CommandButton command="newQuery" icon={SquareTerminal} />
        <CommandButton command="showPanel" icon={PanelBottom} />
        <CommandButton command="showInspector" icon={PanelRight} />
      </div>
    </div>
  );
}

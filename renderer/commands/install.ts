import { create } from 'zustand';

import type { MenuState } from '../../protocol/bridge';
import { commandIds, commands } from '../../protocol/commands';
import { useBookmarks } from '../bookmarks/bookmarks';
import { useDocuments } from '../documents/documents';
import { useDraft } from '../editing/draft';
import { useChosenAttribute } from '../edits/attributes';
import { useCopiedObject } from '../edits/objects';
import { usePlottedRows } from '../filter/shown-rows';
import { useActiveSheet } from '../grid/sheet';
import { host } from '../host/host';
import { useShownPlot } from '../plot/plot-state';
import { useSettings } from '../settings/settings';
import { useShownQuery } from '../sql/query';
import { useRecentFiles } from '../start/recent-files';
import { travel } from '../tabs/navigation';
import { useTabs } from '../tabs/tabs';
import { useShownObject } from '../views/shown-object';
import { handlers } from './handlers';
import { commandFor } from './keys';
import { belongsToText, isBlocked, runCommand } from './run';

const MOUSE_TRAVEL = new Map([
  [3, -1],
  [4, 1],
]);

export const useMenuState = create<MenuState>(() => ({ enabled: [], checked: [] }));

function updateMenuState(): void {
  const state: MenuState = { enabled: [], checked: [] };
  for (const id of commandIds) {
    const action = handlers[id]();
    if (action || (belongsToText(id) && id !== 'editCell')) state.enabled.push(id);
    if (action?.checked) state.checked.push(id);
  }
  if (JSON.stringify(state) === JSON.stringify(useMenuState.getState())) return;

  useMenuState.setState(state);
  void host.setMenuState(state);
}

function onKeyDown(event: KeyboardEvent): void {
  const command = commandFor(event, host.isMac, document.activeElement?.role ?? null);
  if (!command || belongsToText(command) || event.getModifierState('AltGraph')) return;

  // The tree first shows the object under its cursor, which is the one that is meant.
  if (commands[command].within === 'tree') return;

  event.preventDefault();
  event.stopPropagation();
  if (!isBlocked()) runCommand(command);
}

/** Starts taking shortcuts, and keeps the menus told which commands apply. */
export function installCommands(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
  window.addEventListener('mouseup', ({ button }) => {
    const steps = MOUSE_TRAVEL.get(button);
    if (steps) travel(steps);
  });

  const stores = [
    useDocuments,
    useTabs,
    useSettings,
    useDraft,
    useActiveSheet,
    useRecentFiles,
    useShownObject,
    useCopiedObject,
    useChosenAttribute,
    useShownQuery,
    useShownPlot,
    usePlottedRows,
    useBookmarks,
  ];
  for (const store of stores) store.subscribe(updateMenuState);
  for (const change of ['focusin', 'focusout', 'selectionchange']) {
    document.addEventListener(change, updateMenuState);
  }
  updateMenuState();
}

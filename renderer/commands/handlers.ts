import { isUrl } from '../../protocol/address';
import type { Settings } from '../../protocol/bridge';
import { commandIds, commands, type CommandId } from '../../protocol/commands';
import { displayName } from '../../protocol/path';
import { attempt } from '../alerts/alerts';
import { bookmarkCommands, bookmarkItem, useBookmarks } from '../bookmarks/bookmarks';
import { compareCommands } from '../compare/compare-commands';
import { closeDocument, closeWindow } from '../documents/closing';
import { currentDocument } from '../documents/documents';
import { reload, revert, save, saveAs } from '../documents/saving';
import { cancelDraft, confirmDraft, currentDraft } from '../editing/draft';
import { editCommands } from '../edits/edit-commands';
import { whileEditing } from '../editing/running';
import { ask } from '../engine/connection';
import { filterCommands } from '../filter/filter-commands';
import { goToPath } from '../find/go-to-path';
import { useFind } from '../find/search';
import { gridCommands } from '../grid/grid-commands';
import { host, resultOf } from '../host/host';
import { showPalette, type PaletteItem } from '../palette/palette-state';
import { showShortcuts } from '../palette/shortcuts';
import { plotCommands } from '../plot/plot-commands';
import { remoteCommands } from '../remote/remote-commands';
import { repackCommands } from '../repack/repack-commands';
import { changeSettings, useSettings } from '../settings/settings';
import { showSettings } from '../settings/settings-dialog';
import { cyclePanes } from '../shell/panes';
import { sqlCommands } from '../sql/sql-commands';
import { useRecentFiles } from '../start/recent-files';
import { canTravel, closeTabs, cycleTabs, openObject, travel } from '../tabs/navigation';
import { activeTab, useTabs } from '../tabs/tabs';
import { exportRows } from '../transfer/export-command';
import { importFiles } from '../transfer/import-command';
import { always, onDocument, onRows, onTab, when, type Handler } from './handler';
import { shortcutText } from './keys';

function setting<Name extends keyof Settings>(name: Name, on: Settings[Name], off = on): Handler {
  return () => {
    const checked = useSettings.getState()[name] === on;
    return { checked, run: () => changeSettings({ [name]: checked ? off : on }) };
  };
}

async function step(method: 'undo' | 'redo', document: string): Promise<void> {
  if (await confirmDraft()) await whileEditing(document, ask(method, { document }));
}

const severalTabs = (): boolean => useTabs.getState().tabs.length > 1;
/** An edit that is still on its way counts, or an Undo right after Enter would be ignored. */
const isTyping = (): boolean => currentDraft() !== undefined;

/** The commands that apply now. A label that leans on its menu gets that menu's name. */
function commandItems(): PaletteItem[] {
  return commandIds.flatMap((id) => {
    const action = id !== 'palette' && handlers[id]();
    const { label, context } = commands[id];
    const run = (): void =>
      void attempt(currentDocument()?.id, async () => void (await handlers[id]()?.run()));
    return action
      ? [
          {
            label: context ? `${context}: ${label}` : label,
            detail: shortcutText(id, host.isMac),
            run,
          },
        ]
      : [];
  });
}

export const handlers: Record<CommandId, Handler> = {
  ...gridCommands,
  ...editCommands,
  ...filterCommands,
  ...sqlCommands,
  ...repackCommands,
  ...compareCommands,
  ...plotCommands,
  ...remoteCommands,
  ...bookmarkCommands,

  palette: always(() =>
    showPalette('Command palette', [
      ...commandItems(),
      ...useBookmarks.getState().bookmarks.map(bookmarkItem),
    ]),
  ),
  settings: always(showSettings),
  shortcuts: always(showShortcuts),
  openSample: always(() => resultOf(host.openSample())),
  nextPane: onDocument(() => cyclePanes(1)),
  previousPane: onDocument(() => cyclePanes(-1)),

  import: always(async () => importFiles(await resultOf(host.chooseSources()))),
  export: onRows(exportRows),
  newFile: always(() => resultOf(host.newFile())),
  open: always(() => resultOf(host.chooseFiles())),
  newWindow: always(() => resultOf(host.newWindow())),
  closeWindow: always(closeWindow),
  clearRecent: when(
    () => useRecentFiles.getState().files.length > 0,
    () => resultOf(host.clearRecent()),
  ),

  save: onDocument(save, ({ unsaved }) => unsaved > 0 || isTyping()),
  saveAs: onDocument(saveAs),
  reload: onDocument(reload),
  closeFile: onDocument(closeDocument),
  showInFolder: onDocument(
    (document) => resultOf(host.showInFolder({ document })),
    ({ file, fileCount }) => !isUrl(file) && !fileCount,
  ),
  revert: onDocument(
    (document) => {
      cancelDraft();
      return revert(document);
    },
    ({ unsaved }) => unsaved > 0,
  ),
  undo: onDocument(
    (document) => step('undo', document),
    ({ history }) => history.position > 0 || isTyping(),
  ),
  redo: onDocument(
    (document) => step('redo', document),
    ({ history }) => history.position < history.steps.length,
  ),

  find: onDocument(() => useFind.setState((find) => ({ focusRequests: find.focusRequests + 1 }))),
  goToPath: onDocument(goToPath),
  back: when(
    () => canTravel(-1),
    () => travel(-1),
  ),
  forward: when(
    () => canTravel(1),
    () => travel(1),
  ),

  nextTab: when(severalTabs, () => cycleTabs(1)),
  previousTab: when(severalTabs, () => cycleTabs(-1)),
  keepTab: onTab(
    (tab) => openObject(tab, { keep: true }),
    ({ kept }) => !kept,
  ),
  closeTab: onTab((tab) => closeTabs(({ id }) => id === tab.id), undefined, activeTab),
  closeOtherTabs: onTab((tab) => closeTabs(({ id }) => id !== tab.id), severalTabs, activeTab),
  copyPath: onTab(({ path }) => resultOf(host.copyText(displayName(path)))),

  showStorage: setting('showStorage', true, false),
  creationOrder: setting('order', 'creation', 'natural'),
  showInspector: setting('showInspector', true, false),
  showPanel: setting('showPanel', true, false),
  themeSystem: setting('theme', 'system'),
  themeLight: setting('theme', 'light'),
  themeDark: setting('theme', 'dark'),
};

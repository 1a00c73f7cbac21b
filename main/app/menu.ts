import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';

import type { MenuState } from '../../protocol/bridge';
import { commandIds, commandKeys, commands, type CommandId } from '../../protocol/commands';
import {
  columnMenu,
  objectMenu,
  plotMenu,
  queryMenu,
  rowMenu,
  wholeFile,
  type MenuLayout,
} from '../../protocol/menus';

interface MenuActions {
  run(command: CommandId): void;
  open(file: string): void;
}

const isMac = process.platform === 'darwin';

function separated(...groups: Item[][]): Item[] {
  return groups
    .filter((group) => group.length > 0)
    .flatMap((group, index): Item[] => (index === 0 ? group : [{ type: 'separator' }, ...group]));
}

function template(recent: string[], actions: MenuActions): Item[] {
  const items = (...ids: CommandId[]): Item[] =>
    ids.map((id) => ({
      id,
      label: commands[id].label,
      type: commands[id].checkable ? 'checkbox' : 'normal',
      // macOS would take such a key wherever the focus is.
      accelerator: isMac && commands[id].within ? undefined : commandKeys(id, isMac)[0],
      // The page takes the keys, since only it knows whether a text box has the focus.
      registerAccelerator: false,
      click: (item) => {
        // Electron has flipped the mark, but it is the page that says whether it changes.
        if (commands[id].checkable) item.checked = !item.checked;
        actions.run(id);
      },
    }));

  const laidOut = (layout: MenuLayout): Item[] =>
    separated(
      ...layout.map((group) =>
        group.flatMap((one) =>
          typeof one === 'string' ? items(one) : { label: one.label, submenu: laidOut(one.layout) },
        ),
      ),
    );

  const recentFiles = recent.map((file) => ({
    label: file.replaceAll('&', '&&'),
    click: () => actions.open(file),
  }));

  const file = separated(
    [
      ...items('newFile', 'open', 'openUrl', 'openMany'),
      { label: 'Open Recent', submenu: separated(recentFiles, items('clearRecent')) },
      ...items('newWindow'),
    ],
    items('save', 'saveAs', 'saveToUrl', 'saveAndCompact', 'revert', 'reload', 'showInFolder'),
    items('import', 'export', 'makeMaster'),
    items(...wholeFile),
    items('exportScript', 'runScript', 'clearWriterMark'),
    items('closeTab', 'closeOtherTabs', 'closeFile', 'closeWindow'),
    isMac ? [] : [{ role: 'quit' }],
  );
  const edit = separated(
    items('undo', 'redo'),
    [{ role: 'cut' }, ...items('copy', 'copyWithNames', 'copyPath', 'paste')],
    items('selectAll', 'editCell', 'fill'),
    items('find'),
    items('settings', 'remoteCache'),
  );
  const view = separated(
    items('palette'),
    items('togglePlot', ...plotMenu),
    items('showInspector', 'showPanel', 'showCellDetail'),
    items('showStorage', 'creationOrder'),
    [{ label: 'Theme', submenu: items('themeSystem', 'themeLight', 'themeDark') }],
    [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    process.env.H5DESK_DEV_URL ? [{ role: 'toggleDevTools' }] : [],
  );
  const go = separated(
    items('back', 'forward'),
    items('nextTab', 'previousTab', 'keepTab'),
    items('goToPath', 'goToRow', 'goToColumn', 'goToValue'),
    items('bookmark', 'bookmarks'),
    items('nextPane', 'previousPane'),
  );

  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Object', submenu: laidOut(objectMenu) },
    { label: '&Row', submenu: laidOut(rowMenu) },
    { label: '&Column', submenu: laidOut(columnMenu) },
    { label: '&Query', submenu: laidOut(queryMenu) },
    { label: '&Go', submenu: go },
  ];
  const help: Item = { label: '&Help', role: 'help', submenu: items('shortcuts', 'openSample') };
  return isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }, help] : [...menus, help];
}

export function installMenu(recent: string[], actions: MenuActions): void {
  Menu.setApplicationMenu(Menu.buildFromTemplate(template(recent, actions)));
}

export function showMenuState({ enabled, checked }: MenuState): void {
  const menu = Menu.getApplicationMenu();
  for (const id of commandIds) {
    const item = menu?.getMenuItemById(id);
    if (!item) continue;

    item.enabled = enabled.includes(id);
    if (commands[id].checkable) item.checked = checked.includes(id);
  }
}

export function showTextMenu(window: BrowserWindow, editable: boolean): void {
  const roles = editable ? (['cut', 'copy', 'paste', 'selectAll'] as const) : (['copy'] as const);
  Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
}

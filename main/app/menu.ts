import { Menu, type BrowserWindow, type MenuItemConstructorOptions as Item } from 'electron';

import type { MenuState } from '../../protocol/bridge';
import {
  columnMenu,
  commandIds,
  commandKeys,
  commands,
  type CommandId,
} from '../../protocol/commands';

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
      accelerator: commandKeys(id, isMac)[0],
      // The page takes the keys, since only it knows whether a text box has the focus.
      registerAccelerator: false,
      click: (item) => {
        // Electron has flipped the mark, but it is the page that says whether it changes.
        if (commands[id].checkable) item.checked = !item.checked;
        actions.run(id);
      },
    }));

  const recentFiles = recent.map((file) => ({
    label: file.replaceAll('&', '&&'),
    click: () => actions.open(file),
  }));

  const file = separated(
    [
      ...items('open'),
      { label: 'Open Recent', submenu: separated(recentFiles, items('clearRecent')) },
      ...items('newWindow'),
    ],
    items('save', 'saveAs', 'revert', 'reload', 'showInFolder'),
    items('closeTab', 'closeOtherTabs', 'closeFile', 'closeWindow'),
    isMac ? [] : [{ role: 'quit' }],
  );
  const edit = separated(
    items('undo', 'redo'),
    [{ role: 'cut' }, ...items('copy', 'copyWithNames', 'copyPath'), { role: 'paste' }],
    items('selectAll', 'editCell'),
    items('find'),
  );
  const view = separated(
    items('showInspector', 'showPanel', 'showCellDetail'),
    items('showStorage', 'creationOrder'),
    [{ label: 'Theme', submenu: items('themeSystem', 'themeLight', 'themeDark') }],
    [{ role: 'zoomIn' }, { role: 'zoomOut' }, { role: 'resetZoom' }, { role: 'togglefullscreen' }],
    process.env.H5DESK_DEV_URL ? [{ role: 'toggleDevTools' }] : [],
  );
  const go = separated(
    items('back', 'forward'),
    items('nextTab', 'previousTab', 'keepTab'),
    items('goToPath', 'goToRow', 'goToColumn'),
  );

  const menus: Item[] = [
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: edit },
    { label: '&View', submenu: view },
    { label: '&Column', submenu: separated(...columnMenu.map((group) => items(...group))) },
    { label: '&Go', submenu: go },
  ];
  return isMac ? [{ role: 'appMenu' }, ...menus, { role: 'windowMenu' }] : menus;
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

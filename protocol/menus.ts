import type { CommandId } from './commands';

export interface Submenu {
  label: string;
  layout: MenuLayout;
}

/** Groups of commands, with a separator between the groups. */
export type MenuLayout = (CommandId | Submenu)[][];

const newObjects: CommandId[] = ['newGroup', 'newDataset', 'newTable', 'newLink'];
const rowEdits: CommandId[] = ['insertRows', 'appendRows', 'deleteRows', 'deleteRowsWhere'];
const valueEdits: CommandId[] = ['replace', 'setColumn'];
const columnEdits: CommandId[] = [
  'addColumn',
  'renameColumn',
  'retypeColumn',
  'widenColumn',
  'reorderColumns',
  'dropColumn',
];
const indexEdits: CommandId[] = ['createIndex', 'dropIndex'];
const formats: CommandId[] = [
  'formatExact',
  'formatDigits',
  'formatScientific',
  'formatHex',
  'formatBinary',
];
const arrangement: CommandId[] = [
  'moveColumnLeft',
  'moveColumnRight',
  'hideColumns',
  'resetColumns',
];
const display: Submenu = { label: 'Display', layout: [formats, arrangement] };

const sorts: CommandId[] = [
  'sortAscending',
  'sortDescending',
  'thenAscending',
  'thenDescending',
  'clearSort',
];
const quickFilter: Submenu = {
  label: 'Quick Filter',
  layout: [
    ['filterEqual', 'filterUnequal', 'filterAtLeast', 'filterAtMost'],
    ['filterMissing', 'filterPresent'],
    ['clearFilter'],
  ],
};
const questions: MenuLayout[number] = [quickFilter, 'distinctValues', 'statistics', 'goToValue'];

export const wholeFile: CommandId[] = ['diskUsage', 'repack', 'compare', 'compareSaved'];
export const queryMenu: MenuLayout = [
  ['filter', quickFilter, 'reapply', 'showTogether'],
  sorts,
  ['distinctValues', 'statistics', 'copyAsPython'],
  ['newQuery', 'runQuery', 'cancelQuery', 'nameQuery', 'saveResult'],
];
export const objectMenu: MenuLayout = [
  newObjects,
  ['copyObject', 'pasteObject', 'duplicate'],
  ['rename', 'moveObject', 'deleteObject'],
  ['resize', 'convert'],
];
export const rowMenu: MenuLayout = [rowEdits, ['markSet', 'unmarkSet']];
export const columnMenu: MenuLayout = [columnEdits, valueEdits, indexEdits, formats, arrangement];

export const plotMenu: CommandId[] = ['savePlot', 'copyPlot', 'exportPlot'];

export const contextMenus = {
  plot: [plotMenu],
  file: [
    [...newObjects, 'pasteObject', 'import'],
    ['save', 'saveAs', 'revert', 'reload'],
    wholeFile,
    ['exportScript', 'runScript'],
    ['showStorage', 'creationOrder'],
    ['showInFolder', 'closeFile'],
  ],
  object: [
    ...objectMenu,
    ['export', 'compare', 'keepTab', 'bookmark', 'copyPath'],
    ['showStorage', 'creationOrder'],
  ],
  attribute: [['renameAttribute', 'retypeAttribute', 'deleteAttribute']],
  tab: [
    ['keepTab', 'bookmark', 'copyPath'],
    ['closeTab', 'closeOtherTabs'],
  ],
  cell: [
    ['editCell', 'fill', 'showCellDetail'],
    ['copy', 'copyWithNames', 'paste', 'export'],
    rowEdits,
    [quickFilter, { label: 'Column', layout: [columnEdits, valueEdits] }, display],
  ],
  column: [
    ['copy', 'copyWithNames', 'paste'],
    [{ label: 'Sort', layout: [sorts] }, ...questions],
    columnEdits,
    valueEdits,
    indexEdits,
    [display],
  ],
  /** From the button in a column's header. */
  header: [sorts, questions],
  filterBar: [
    ['showTogether', 'copyAsPython', 'export'],
    ['reapply', 'clearFilter', 'clearSort'],
    ['newQuery'],
  ],
  /** These two open from the button above an object. */
  group: [[...newObjects, 'pasteObject', 'import']],
  table: [rowEdits, columnEdits, valueEdits, ['resize', 'convert'], ['markSet', 'unmarkSet']],
} satisfies Record<string, MenuLayout>;

/** The one list behind the native menus, the context menus and the shortcuts. */

export interface CommandDescription {
  label: string;
  /** What the palette puts before a label that says too little outside its menu. */
  context?: string;
  /** Electron accelerators. Menus show the first. */
  keys?: string[];
  /** Replaces `keys` on macOS. */
  macKeys?: string[];
  /** The item shows a check mark while its state is on. */
  checkable?: true;
  /** The keys work only while the element of this role has the focus. */
  within?: 'tree' | 'grid';
}

const list = {
  newFile: { label: 'New File…', keys: ['CmdOrCtrl+N'] },
  open: { label: 'Open…', keys: ['CmdOrCtrl+O'] },
  openUrl: { label: 'Open URL…', keys: ['CmdOrCtrl+U'] },
  openMany: { label: 'Open Files as One…' },
  makeMaster: { label: 'Make a Master File…' },
  remoteCache: { label: 'Cache of Remote Files…' },
  newWindow: { label: 'New Window', keys: ['CmdOrCtrl+Shift+N'] },
  clearRecent: { label: 'Clear Recent Files' },
  save: { label: 'Save…', keys: ['CmdOrCtrl+S'] },
  saveAs: { label: 'Save As…', keys: ['CmdOrCtrl+Shift+S'] },
  saveToUrl: { label: 'Save to a Bucket…' },
  saveAndCompact: { label: 'Save and Compact…' },
  import: { label: 'Import…', keys: ['CmdOrCtrl+Shift+O'] },
  export: { label: 'Export…', keys: ['CmdOrCtrl+E'] },
  repack: { label: 'Repack…' },
  diskUsage: { label: 'Disk Usage' },
  compare: { label: 'Compare…' },
  compareSaved: { label: 'Compare with Saved' },
  revert: { label: 'Revert to Saved' },
  reload: { label: 'Reload from Disk', keys: ['CmdOrCtrl+R'] },
  exportScript: { label: 'Export History as Script…' },
  runScript: { label: 'Run Edit Script…' },
  clearWriterMark: { label: 'Clear the “Open for Writing” Mark…' },
  showInFolder: { label: 'Show in Folder' },
  closeTab: { label: 'Close Tab', keys: ['CmdOrCtrl+W'] },
  closeOtherTabs: { label: 'Close Other Tabs' },
  closeFile: { label: 'Close File', keys: ['CmdOrCtrl+Alt+W'] },
  closeWindow: { label: 'Close Window', keys: ['CmdOrCtrl+Shift+W'] },

  undo: { label: 'Undo', keys: ['CmdOrCtrl+Z'] },
  redo: { label: 'Redo', keys: ['Ctrl+Shift+Z', 'Ctrl+Y'], macKeys: ['Cmd+Shift+Z'] },
  copy: { label: 'Copy', keys: ['CmdOrCtrl+C'] },
  copyWithNames: { label: 'Copy with Column Names', keys: ['CmdOrCtrl+Shift+C'] },
  copyPath: { label: 'Copy Path' },
  paste: { label: 'Paste', keys: ['CmdOrCtrl+V'] },
  selectAll: { label: 'Select All', keys: ['CmdOrCtrl+A'] },
  editCell: { label: 'Edit Cell', keys: ['F2'] },
  fill: { label: 'Fill Selection…' },
  replace: { label: 'Replace in Column…', keys: ['Ctrl+H'], macKeys: ['Cmd+Alt+F'] },
  setColumn: { label: 'Set Column from Expression…' },
  find: { label: 'Find in File', keys: ['CmdOrCtrl+F'] },

  newGroup: { label: 'New Group…' },
  newDataset: { label: 'New Dataset…' },
  newTable: { label: 'New Table…' },
  newLink: { label: 'New Link…' },
  rename: { context: 'Object', label: 'Rename…', keys: ['F2'], within: 'tree' },
  moveObject: { context: 'Object', label: 'Move To…' },
  duplicate: { context: 'Object', label: 'Duplicate' },
  copyObject: { label: 'Copy Object', keys: ['CmdOrCtrl+C'], within: 'tree' },
  pasteObject: { label: 'Paste Object', keys: ['CmdOrCtrl+V'], within: 'tree' },
  deleteObject: {
    context: 'Object',
    label: 'Delete',
    keys: ['Delete'],
    macKeys: ['Cmd+Backspace'],
    within: 'tree',
  },
  resize: { context: 'Object', label: 'Resize…' },
  convert: { label: 'Change Type or Storage…' },

  renameAttribute: { context: 'Attribute', label: 'Rename…' },
  retypeAttribute: { context: 'Attribute', label: 'Change Type…' },
  deleteAttribute: { context: 'Attribute', label: 'Delete' },

  insertRows: { label: 'Insert Rows Above', keys: ['CmdOrCtrl+Enter'], within: 'grid' },
  appendRows: { label: 'Append Rows…' },
  deleteRows: {
    label: 'Delete Selected Rows',
    keys: ['Ctrl+Delete'],
    macKeys: ['Cmd+Backspace'],
    within: 'grid',
  },
  deleteRowsWhere: { label: 'Delete Rows by Range or Filter…' },
  markSet: { label: 'Mark as a Set with Other Tables…' },
  unmarkSet: { label: 'Take Out of Its Set' },

  addColumn: { label: 'Add Column…' },
  renameColumn: { label: 'Rename Column…' },
  retypeColumn: { label: 'Change Column Type…' },
  widenColumn: { label: 'Widen Text Column…' },
  reorderColumns: { label: 'Reorder Columns in the File…' },
  dropColumn: { label: 'Delete Column' },
  createIndex: { label: 'Index for PyTables' },
  dropIndex: { label: 'Drop the Index' },

  filter: { label: 'Filter Rows', keys: ['CmdOrCtrl+Shift+F'] },
  filterEqual: { context: 'Filter', label: 'Equal to This Value' },
  filterUnequal: { context: 'Filter', label: 'Not Equal to This Value' },
  filterAtLeast: { context: 'Filter', label: 'At Least This Value' },
  filterAtMost: { context: 'Filter', label: 'At Most This Value' },
  filterMissing: { context: 'Filter', label: 'Missing' },
  filterPresent: { context: 'Filter', label: 'Not Missing' },
  reapply: { label: 'Filter and Sort Again' },
  clearFilter: { label: 'Clear Filter' },
  sortAscending: { label: 'Sort Ascending' },
  sortDescending: { label: 'Sort Descending' },
  thenAscending: { label: 'Then Sort Ascending' },
  thenDescending: { label: 'Then Sort Descending' },
  clearSort: { label: 'Clear Sort' },
  distinctValues: { label: 'Distinct Values…' },
  statistics: { label: 'Statistics…' },
  showTogether: { label: 'Show with Other Tables…' },
  copyAsPython: { label: 'Copy as Python' },

  newQuery: { label: 'New SQL Query', keys: ['CmdOrCtrl+T'] },
  runQuery: { label: 'Run Query', keys: ['CmdOrCtrl+Enter'] },
  cancelQuery: { label: 'Cancel Query' },
  nameQuery: { label: 'Name Query…' },
  saveResult: { label: 'Save Result as Table…' },

  togglePlot: { label: 'Plot', keys: ['CmdOrCtrl+P'], checkable: true },
  savePlot: { label: 'Save Plot as PNG…' },
  copyPlot: { label: 'Copy Plot' },
  exportPlot: { label: 'Export Plotted Values…' },

  palette: { label: 'Command Palette…', keys: ['CmdOrCtrl+K', 'CmdOrCtrl+Shift+P'] },
  settings: { label: 'Settings…', keys: ['CmdOrCtrl+,'] },
  shortcuts: { label: 'Keyboard Shortcuts', keys: ['F1'] },
  openSample: { label: 'Open the Sample' },
  bookmark: { label: 'Bookmark', keys: ['CmdOrCtrl+B'], checkable: true },
  bookmarks: { label: 'Go to Bookmark…', keys: ['CmdOrCtrl+Shift+B'] },
  nextPane: { label: 'Next Pane', keys: ['F6'] },
  previousPane: { label: 'Previous Pane', keys: ['Shift+F6'] },

  keepTab: { label: 'Keep Tab Open' },
  showStorage: { label: 'Show Storage', checkable: true },
  creationOrder: { label: 'Sort by Creation Order', checkable: true },
  showInspector: { label: 'Inspector', keys: ['CmdOrCtrl+I'], checkable: true },
  showPanel: { label: 'History and Jobs', keys: ['CmdOrCtrl+J'], checkable: true },
  showCellDetail: { label: 'Cell Detail', keys: ['CmdOrCtrl+D'], checkable: true },
  themeSystem: { context: 'Theme', label: 'System', checkable: true },
  themeLight: { context: 'Theme', label: 'Light', checkable: true },
  themeDark: { context: 'Theme', label: 'Dark', checkable: true },

  formatExact: { context: 'Display', label: 'Exact Values', checkable: true },
  formatDigits: { context: 'Display', label: 'Fixed Digits…', checkable: true },
  formatScientific: { context: 'Display', label: 'Scientific…', checkable: true },
  formatHex: { context: 'Display', label: 'Hexadecimal', checkable: true },
  formatBinary: { context: 'Display', label: 'Binary', checkable: true },
  moveColumnLeft: { label: 'Move Column Left' },
  moveColumnRight: { label: 'Move Column Right' },
  hideColumns: { label: 'Hide Column' },
  resetColumns: { label: 'Restore All Columns' },

  back: { label: 'Back', keys: ['Alt+Left'], macKeys: ['Cmd+['] },
  forward: { label: 'Forward', keys: ['Alt+Right'], macKeys: ['Cmd+]'] },
  nextTab: { label: 'Next Tab', keys: ['Ctrl+Tab'] },
  previousTab: { label: 'Previous Tab', keys: ['Ctrl+Shift+Tab'] },
  goToPath: { label: 'Go to Path…', keys: ['CmdOrCtrl+L'] },
  goToRow: { label: 'Go to Row…', keys: ['CmdOrCtrl+G'] },
  goToValue: { label: 'Go to Value…', keys: ['CmdOrCtrl+Alt+G'] },
  goToColumn: { label: 'Go to Column…', keys: ['CmdOrCtrl+Shift+G'] },
} satisfies Record<string, CommandDescription>;

export type CommandId = keyof typeof list;

export const commands: Record<CommandId, CommandDescription> = list;
export const commandIds = Object.keys(list) as CommandId[];

export function commandKeys(id: CommandId, isMac: boolean): string[] {
  const { keys = [], macKeys = keys } = commands[id];
  return (isMac ? macKeys : keys).map((key) => key.replace('CmdOrCtrl', isMac ? 'Cmd' : 'Ctrl'));
}

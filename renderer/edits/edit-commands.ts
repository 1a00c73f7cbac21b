import type { Column } from '../../protocol/column';
import type { Attribute, ObjectDescription } from '../../protocol/object';
import { onDocument, onSheet, onTab, type Handler } from '../commands/handler';
import { currentDocument } from '../documents/documents';
import { confirmDraft } from '../editing/draft';
import { refuseEditing } from '../editing/refusal';
import type { Sheet } from '../grid/sheet';
import { host, resultOf } from '../host/host';
import { objectTab, type Place, type Tab } from '../tabs/tabs';
import { useShownObject } from '../views/shown-object';
import { applyEdit } from './apply-edit';
import {
  deleteAttribute,
  renameAttribute,
  retypeAttribute,
  useChosenAttribute,
} from './attributes';
import { fill, paste, replace, setColumn } from './cells';
import {
  addColumn,
  dropColumn,
  hasNamedColumns,
  renameColumn,
  reorderColumns,
  retypeColumn,
  widenColumn,
} from './columns';
import { convert, resize } from './datasets';
import { newDataset, newGroup, newLink, newTable } from './new-objects';
import {
  deleteObject,
  duplicate,
  moveObject,
  pasteObject,
  rename,
  useCopiedObject,
} from './objects';
import {
  appendRows,
  deleteRows,
  deleteRowsWhere,
  insertRows,
  markSet,
  showsOwnRows,
  unmarkSet,
} from './rows';
import { clearWriterMark, runScript } from './whole-file';

/** The value being typed goes first, and a read-only file says why it is. */
function editing(handler: Handler): Handler {
  async function run(): Promise<void> {
    if (!(await confirmDraft())) return;

    // Only now is the selection where the keys and clicks since then have put it.
    const [action, document] = [handler(), currentDocument()?.id];
    if (action && document !== undefined && !refuseEditing(document)) await action.run();
  }

  return () => (handler() && currentDocument() ? { run } : undefined);
}

/** With no tab open, a new object goes into the root. */
function nearTab(run: (place: Place) => unknown, applies?: () => boolean): Handler {
  return editing(
    onDocument((document) => {
      const tab = objectTab();
      return run({ document, path: tab?.document === document ? tab.path : '/' });
    }, applies),
  );
}

const isMember = ({ path }: Tab): boolean => path !== '/';
const hasRows = ({ table }: Sheet): boolean => table.rowCount > 0;
const showsOneObject = ({ view }: Sheet): boolean =>
  view.result === undefined && view.with === undefined;
const showsAllInOrder = ({ query }: Sheet): boolean => !query.getState().run;

function onMember(run: (tab: Tab) => unknown): Handler {
  return editing(onTab(run, isMember));
}

function onDataset(run: (document: string, object: ObjectDescription) => unknown): Handler {
  return editing(() => {
    const { object } = useShownObject.getState();
    const isDataset = object?.storedShape !== undefined;
    return object && isDataset ? onDocument((document) => run(document, object))() : undefined;
  });
}

function onAttribute(run: (tab: Tab, attribute: Attribute) => unknown): Handler {
  return editing(() => {
    const { attribute } = useChosenAttribute.getState();
    return attribute && onTab((tab) => run(tab, attribute))();
  });
}

function onTable(
  run: (sheet: Sheet) => unknown,
  ...conditions: ((sheet: Sheet) => boolean)[]
): Handler {
  return editing(
    onSheet(run, (sheet) => [showsOneObject, ...conditions].every((holds) => holds(sheet))),
  );
}

function onColumn(
  run: (sheet: Sheet, column: Column) => unknown,
  suits: (column: Column) => boolean = () => true,
): Handler {
  return onTable(
    (sheet) => sheet.active.header && run(sheet, sheet.active.header),
    hasNamedColumns,
    ({ active }) => active.header !== undefined && suits(active.header),
  );
}

function onIndex(
  op: 'createIndex' | 'dropIndex',
  suits: (indexed: string[] | undefined, name: string) => boolean,
): Handler {
  return onColumn(
    ({ tab: { document, path } }, { name }) => applyEdit(document, { op, path, columns: [name] }),
    ({ name }) => suits(useShownObject.getState().object?.indexed, name),
  );
}

export const editCommands = {
  exportScript: onDocument(
    async (document) => (await confirmDraft()) && resultOf(host.exportScript({ document })),
    ({ history }) => history.position > 0,
  ),
  runScript: editing(onDocument(runScript)),
  clearWriterMark: onDocument(clearWriterMark, ({ notices }) =>
    notices.some(({ kind }) => kind === 'marked' || kind === 'following'),
  ),

  newGroup: nearTab(newGroup),
  newDataset: nearTab(newDataset),
  newTable: nearTab(newTable),
  newLink: nearTab(newLink),
  pasteObject: nearTab(pasteObject, () => useCopiedObject.getState().place !== undefined),
  copyObject: onTab(
    ({ document, path }) => useCopiedObject.setState({ place: { document, path } }),
    isMember,
  ),
  duplicate: onMember(duplicate),
  rename: onMember(rename),
  moveObject: onMember(moveObject),
  deleteObject: onMember(deleteObject),
  resize: onDataset(resize),
  convert: onDataset(convert),

  renameAttribute: onAttribute(renameAttribute),
  retypeAttribute: onAttribute(retypeAttribute),
  deleteAttribute: onAttribute(deleteAttribute),

  paste: onTable(paste),
  fill: onTable(fill, hasRows),
  replace: onTable(replace, hasRows),
  setColumn: onTable(setColumn, hasRows),

  insertRows: onTable(insertRows, showsOwnRows, hasRows, showsAllInOrder),
  appendRows: onTable(appendRows, showsOwnRows, showsAllInOrder),
  deleteRows: onTable(deleteRows, showsOwnRows, hasRows),
  deleteRowsWhere: onTable(deleteRowsWhere, showsOwnRows, hasRows),
  markSet: onTable(markSet, showsOwnRows),
  unmarkSet: onTable(unmarkSet, showsOwnRows),

  addColumn: onTable(addColumn, hasNamedColumns),
  reorderColumns: onTable(
    reorderColumns,
    hasNamedColumns,
    ({ table }) => table.columnCount - table.indexColumns > 1,
  ),
  renameColumn: onColumn(renameColumn),
  retypeColumn: onColumn(retypeColumn),
  widenColumn: onColumn(widenColumn, ({ type }) => type.kind === 'text'),
  dropColumn: onColumn(dropColumn),
  createIndex: onIndex('createIndex', (indexed) => indexed !== undefined),
  dropIndex: onIndex('dropIndex', (indexed, name) => indexed?.includes(name) ?? false),
};

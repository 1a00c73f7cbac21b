import type { Edit } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { normalPath } from '../../../protocol/path';
import type { Outcome } from '../document/history';
import type { EditRunner, Transaction } from '../document/transaction';
import { importFiles } from '../transfer/import';
import { addColumn } from './add-column';
import { clearWriterMark } from './clear-writer-mark';
import { convert } from './convert';
import { copy } from './copy';
import { createDataset } from './create-dataset';
import { createGroup } from './create-group';
import { createIndex, dropIndex } from './create-index';
import { createTable } from './create-table';
import { deleteObject } from './delete';
import { deleteAttribute } from './delete-attribute';
import { deleteRows } from './delete-rows';
import { dropColumn } from './drop-column';
import { enclosingTables, requireWhole } from './enclosing-tables';
import { fill } from './fill';
import { insertRows } from './insert-rows';
import { link } from './link';
import { markSet, unmarkSet } from './mark-set';
import { move } from './move';
import { renameAttribute } from './rename-attribute';
import { renameColumn } from './rename-column';
import { reorderColumns } from './reorder-columns';
import { replace } from './replace';
import { resize } from './resize';
import { retypeAttribute } from './retype-attribute';
import { retypeColumn } from './retype-column';
import { saveQuery } from './save-query';
import { set } from './set';
import { setAttribute } from './set-attribute';
import { setCells } from './set-cells';
import { setColumn } from './set-column';
import { widenColumn } from './widen-column';

type AtPath = Extract<Edit, { path: string }>;
type Runner<E> = (edit: E, transaction: Transaction) => Promise<Outcome>;

const OF_VALUES = { set, setCells, fill, replace, setColumn };

/** In a part of a table, such as its categories, these would give other rows another meaning. */
const MOVE_ROWS: Edit['op'][] = ['insertRows', 'deleteRows', 'resize'];

const RUNNERS: { [Op in AtPath['op']]: Runner<Extract<Edit, { op: Op }>> } = {
  ...OF_VALUES,
  setAttribute,
  retypeAttribute,
  renameAttribute,
  deleteAttribute,
  createGroup,
  createDataset,
  createTable,
  saveQuery,
  import: importFiles,
  link,
  move,
  copy,
  delete: deleteObject,
  resize,
  convert,
  appendRows: insertRows,
  insertRows,
  deleteRows,
  markSet,
  unmarkSet,
  addColumn,
  renameColumn,
  retypeColumn,
  widenColumn,
  reorderColumns,
  dropColumn,
  createIndex,
  dropIndex,
};

function changedPaths(edit: AtPath): string[] {
  if (edit.op in OF_VALUES) return [];
  return edit.op === 'copy' ? [edit.to] : edit.op === 'move' ? [edit.path, edit.to] : [edit.path];
}

/** `/df: …`, or `/df row 3: …`, unless the message begins with its place already. */
function placed(error: unknown, path: string): Fault {
  const fault = Fault.from(error);
  const { message } = fault;
  if (message.startsWith(path) && /^[ ,:[]/.test(message.slice(path.length))) return fault;
  if (message.startsWith('[')) return new Fault(path + message, fault.toData());
  return message.startsWith('row ')
    ? new Fault(`${path} ${message}`, fault.toData())
    : fault.at(path);
}

/** Edits only change the file. Undo is the core driver's work, so none has code for it. */
export const runEdit: EditRunner = async (edit, transaction) => {
  if (edit.op === 'clearWriterMark') return clearWriterMark(transaction);

  const { content } = transaction;
  try {
    const tables = [];
    for (const path of changedPaths(edit)) tables.push(...(await enclosingTables(content, path)));

    const [outer] = tables;
    if (outer && MOVE_ROWS.includes(edit.op)) {
      throw new Fault(
        `its rows are part of the ${outer.layout} ${outer.path}; change the rows of that`,
      );
    }

    const outcome = await (RUNNERS[edit.op] as Runner<AtPath>)(edit, transaction);
    await requireWhole(content, tables);
    return outcome;
  } catch (error) {
    const path = normalPath(edit.path);
    const fault = placed(error, path);
    const canWiden = fault.code === 'tooLong' && (edit.op in OF_VALUES || 'rows' in edit);
    throw canWiden ? new Fault(fault.message, { ...fault.toData(), path }) : fault;
  }
};

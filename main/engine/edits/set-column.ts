import { cellValue, inputFor, toInput } from '../../../protocol/cell';
import type { ColumnType } from '../../../protocol/column';
import type { EditOf } from '../../../protocol/edit';
import { counted } from '../../../protocol/quantities';
import type { Input, Value } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { expression, flagsWhere } from '../query/expression';
import { ChangedRows, liveTable, positionOf, viewOf } from './cells/in-view';
import { writeColumn } from './cells/write-column';

/** A float goes in with all its digits, which its shortest text may lack. NaN is a gap elsewhere. */
function inputOf({ kind }: ColumnType, stored: Value | undefined, shown: Value): Input {
  if (shown === null || typeof stored !== 'number' || typeof shown !== 'number')
    return inputFor(kind, shown);
  if (kind !== 'float' && Number.isNaN(stored)) return null;
  if (kind === 'integer' && Number.isInteger(stored)) return toInput(BigInt(stored));
  return inputFor(kind, kind === 'float' ? stored : shown);
}

export async function setColumn(
  edit: EditOf<'setColumn'>,
  transaction: Transaction,
): Promise<Outcome> {
  const view = viewOf(edit);
  const live = liveTable(transaction.content, view);
  const table = await live();
  const position = positionOf(table, edit.column);
  const { name, type } = table.column(position);
  const { where } = edit;

  // A mistake shows even where there are no rows.
  await expression(table, edit.expression);
  if (where !== undefined) await expression(table, where, 'condition');

  const changed = new ChangedRows();
  await writeColumn(transaction, view, position, {
    rows: { start: 0, count: table.description.rowCount },
    async read(rows) {
      const present = await live();
      const matches = where === undefined ? undefined : await flagsWhere(present, where, rows);
      if (matches?.includes(1) === false) return [];

      const values = await expression(present, edit.expression);
      const vector = await values.read(rows, matches);
      const valueAt = (_: unknown, row: number): Input | undefined =>
        matches?.[row] === 0
          ? undefined
          : inputOf(type, vector.values[row], cellValue(values.type, vector, row));
      return changed.note(rows.start, Array.from({ length: rows.count }, valueAt));
    },
  });
  return {
    description: `Set ${name} to ${edit.expression}${where ? ` where ${where}` : ''}: ${counted(changed.count, 'cell')}`,
    paths: [view.path],
    area: { rows: changed.spans, columns: [position] },
  };
}

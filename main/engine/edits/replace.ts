import { cellValue, typedInput, valueText } from '../../../protocol/cell';
import type { EditOf } from '../../../protocol/edit';
import { Fault } from '../../../protocol/fault';
import { briefJson } from '../../../protocol/json';
import { counted } from '../../../protocol/quantities';
import type { Input, Value } from '../../../protocol/value';
import type { Outcome } from '../document/history';
import type { Transaction } from '../document/transaction';
import { ChangedRows, liveTable, positionOf, readColumn, viewOf } from './cells/in-view';
import { writeColumn } from './cells/write-column';

/** In a column that is not text, only whole values match: replacing 1 must not touch 10. */
export async function replace(edit: EditOf<'replace'>, transaction: Transaction): Promise<Outcome> {
  const view = viewOf(edit);
  const live = liveTable(transaction.content, view);
  const table = await live();
  const position = positionOf(table, edit.column);
  const { name, type } = table.column(position);

  const { find, whole = type.kind !== 'text' && type.kind !== 'mixed' } = edit;
  if (find === '' && !whole)
    throw new Fault('there is nothing to find; to fill empty cells, match whole values');

  function replaced(value: Value): Input | undefined {
    const text = valueText(value);

    // Among objects of any kind, as pandas 2 keeps text, it is each value that counts.
    const kind = type.kind === 'mixed' && typeof value === 'string' ? 'text' : type.kind;
    if (whole || kind === 'mixed') return text === find ? typedInput(edit.with, kind) : undefined;
    return text.includes(find) ? typedInput(text.split(find).join(edit.with), kind) : undefined;
  }

  const changed = new ChangedRows();
  await writeColumn(transaction, view, position, {
    rows: { start: 0, count: table.description.rowCount },
    async read(rows) {
      const vector = await readColumn(await live(), position, rows);
      return changed.note(
        rows.start,
        Array.from({ length: rows.count }, (_, row) => replaced(cellValue(type, vector, row))),
      );
    },
  });
  return {
    description: `Replace ${briefJson(find)} with ${briefJson(edit.with)} in ${name}: ${counted(changed.count, 'cell')}`,
    paths: [view.path],
    area: { rows: changed.spans, columns: [position] },
  };
}

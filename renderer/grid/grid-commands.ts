import { onSheet, type Handler } from '../commands/handler';
import { editCell } from './cell-editing';
import {
  canHide,
  canMove,
  chooseFormat,
  hideColumns,
  moveColumn,
  resetColumns,
} from './column-actions';
import { copySelection } from './copy';
import { formatOf, suits, type Format } from './formats';
import { goToColumn, goToRow } from './go-to';
import { selectAll } from './movement';
import type { Sheet } from './sheet';

function format(kind: Format['kind']): Handler {
  return onSheet(
    (sheet) => chooseFormat(sheet, kind),
    ({ active: { header } }) => header !== undefined && suits(kind, header.type),
    ({ state, active }) => formatOf(state.formats, active.column).kind === kind,
  );
}

function move(step: number): Handler {
  const from = ({ selection }: Sheet): number => selection.anchor.position;
  return onSheet(
    (sheet) => moveColumn(sheet, from(sheet), from(sheet) + step),
    (sheet) => canMove(sheet, from(sheet), from(sheet) + step),
  );
}

export const gridCommands = {
  copy: onSheet((sheet) => copySelection(sheet, false)),
  copyWithNames: onSheet((sheet) => copySelection(sheet, true)),
  selectAll: onSheet(selectAll),
  editCell: onSheet((sheet) => editCell(sheet)),
  goToRow: onSheet(goToRow),
  goToColumn: onSheet(goToColumn, ({ table }) => table.columnCount > 1),
  showCellDetail: onSheet(
    ({ store, state }) => store.setState({ showDetail: !state.showDetail }),
    undefined,
    ({ state }) => state.showDetail === true,
  ),

  formatExact: format('exact'),
  formatDigits: format('digits'),
  formatScientific: format('scientific'),
  formatHex: format('hex'),
  formatBinary: format('binary'),

  moveColumnLeft: move(-1),
  moveColumnRight: move(1),
  hideColumns: onSheet(hideColumns, canHide),
  resetColumns: onSheet(
    resetColumns,
    ({ state }) => state.arrangement !== undefined || state.widths.size > 0,
  ),
};

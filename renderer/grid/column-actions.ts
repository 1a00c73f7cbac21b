import type { Span } from '../../protocol/view';
import { prompt } from '../dialogs/dialogs';
import { afterDraft } from '../editing/draft';
import { clamp } from '../scrolling/clamp';
import { wholeNumber } from '../text/whole-number';
import { hidePositions, movePosition, sliceOrder, type ColumnOrder } from './column-order';
import { MAX_DIGITS, type Format } from './formats';
import { select } from './movement';
import { selectedPositions } from './selection';
import type { Sheet } from './sheet';

export function selectedColumns({ order, selection }: Sheet): Span[] {
  const { start, count } = selectedPositions(selection);
  return sliceOrder(order, start, start + count);
}

function arrange(sheet: Sheet, order: ColumnOrder, position: number): void {
  afterDraft(() => {
    const spot = { row: sheet.selection.anchor.row, position };
    select(sheet, { anchor: spot, head: spot });
    sheet.store.setState({ arrangement: { order, columnCount: sheet.table.columnCount } });
  });
}

export function resizeColumn({ store }: Sheet, column: number | undefined, width: number): void {
  if (column === undefined) return;
  store.setState(({ widths }) => ({ widths: new Map(widths).set(column, width) }));
}

/** The index stays in front. */
export function canMove({ table, last }: Sheet, from: number, to: number): boolean {
  return Math.min(from, to) >= table.indexColumns && Math.max(from, to) <= last.position;
}

export function moveColumn(sheet: Sheet, from: number, wanted: number): void {
  const to = clamp(wanted, sheet.table.indexColumns, sheet.last.position);
  if (canMove(sheet, from, to)) arrange(sheet, movePosition(sheet.order, from, to), to);
}

export function canHide({ selection, table, last }: Sheet): boolean {
  const { start, count } = selectedPositions(selection);
  return start >= table.indexColumns && count <= last.position;
}

export function hideColumns(sheet: Sheet): void {
  const positions = selectedPositions(sheet.selection);
  arrange(sheet, hidePositions(sheet.order, positions), positions.start);
}

export function resetColumns({ store }: Sheet): void {
  afterDraft(() => store.setState({ arrangement: undefined, widths: new Map() }));
}

export async function chooseFormat(sheet: Sheet, kind: Format['kind']): Promise<void> {
  const apply = (format: Format): void => {
    const rule = { columns: selectedColumns(sheet), format };
    sheet.store.setState(({ formats }) => ({ formats: [...formats, rule] }));
  };
  if (kind !== 'digits' && kind !== 'scientific') return apply({ kind });

  await prompt({
    title: kind === 'digits' ? 'Fixed digits' : 'Scientific notation',
    label: 'Digits after the point',
    initial: '3',
    action: 'Apply',
    submit: (text) => apply({ kind, digits: wholeNumber(text, 0, MAX_DIGITS) }),
  });
}

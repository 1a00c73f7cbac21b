import { afterDraft, currentDraft } from '../editing/draft';
import { clamp } from '../scrolling/clamp';
import type { GridState } from './grid-state';
import { ROW_HEIGHT } from './metrics';
import { clampSpot, type Selection, type Spot } from './selection';
import { refreshed, type Sheet } from './sheet';

export function select(
  sheet: Sheet,
  { anchor, head }: Selection,
  follow?: GridState['follow'],
): void {
  afterDraft(() => {
    const { rows, left, last, store } = refreshed(sheet);
    const selection = { anchor: clampSpot(anchor, last), head: clampSpot(head, last) };
    store.setState({ top: rows.top, left, selection, follow });
  });
}

export function moveTo(sheet: Sheet, spot: Spot, extend = false): void {
  select(sheet, { anchor: extend ? sheet.selection.anchor : spot, head: spot }, 'head');
}

/** Selects, and puts the place in the middle of the screen. */
export function jumpTo(sheet: Sheet, selection: Selection): void {
  select(sheet, selection, 'anchor');
  sheet.store.setState({ top: selection.anchor.row - Math.floor(sheet.rows.page / 2) });
}

export function jumpToRow(sheet: Sheet, row: number): void {
  const spot = { ...sheet.selection.anchor, row };
  jumpTo(sheet, { anchor: spot, head: spot });
}

export function selectAll(sheet: Sheet): void {
  select(sheet, { anchor: { row: 0, position: 0 }, head: sheet.last });
}

export function selectColumns(sheet: Sheet, position: number, extend: boolean): void {
  const anchor = { row: 0, position: extend ? sheet.selection.anchor.position : position };
  select(sheet, { anchor, head: { row: sheet.last.row, position } });
}

/** The grid holds still while a cell is edited, since the editor stands on that cell. */
export function scrollTo(
  sheet: Sheet,
  { top = sheet.rows.top, left = sheet.left }: { top?: number; left?: number },
): void {
  if (currentDraft()?.owner === sheet.id) return;

  sheet.store.setState({
    top: clamp(top, 0, sheet.rows.maxTop),
    left: clamp(left, sheet.frozen, sheet.maxLeft),
    follow: undefined,
  });
}

export function scrollByPixels(stale: Sheet, x: number, y: number): void {
  const sheet = refreshed(stale);
  const { state, rows, left, columns, frozen } = sheet;

  scrollTo(sheet, {
    top: rows.top + (state.top % 1) + y / ROW_HEIGHT,
    left: left + (state.left % 1) + x / (columns[frozen]?.width ?? Infinity),
  });
}

import type { EditOf } from '../../protocol/edit';
import type { Span } from '../../protocol/view';
import { ask } from '../engine/connection';
import type { Sheet } from '../grid/sheet';

type ChosenRows = Pick<EditOf<'deleteRows'>, 'start' | 'stop' | 'where' | 'at'>;

/** How an edit names rows of the grid. With `listed`, a filter never stands for them. */
export async function chosenRows(
  { tab: { document }, view }: Sheet,
  rows: Span,
  listed?: boolean,
): Promise<ChosenRows> {
  if (view.selection !== undefined) return ask('rowsForEdit', { document, view, rows, listed });
  return { start: rows.start, stop: rows.start + rows.count };
}

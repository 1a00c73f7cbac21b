import { Fault } from '../../protocol/fault';
import { confirmDraft } from '../editing/draft';
import { ask } from '../engine/connection';
import type { Sheet } from '../grid/sheet';
import { changeTab } from '../tabs/tabs';
import type { RowQueryState } from './row-query';

export type Filtered = Pick<Sheet, 'tab' | 'view' | 'table' | 'store' | 'query'>;

/** Other rows are about to show, so the grid goes back to its top. */
export async function changeRows(
  { tab, store, query }: Filtered,
  changes: Partial<RowQueryState>,
): Promise<void> {
  if (!(await confirmDraft())) return;

  const spot = { ...store.getState().selection.anchor, row: 0 };
  store.setState({ top: 0, selection: { anchor: spot, head: spot }, follow: undefined });
  query.setState(changes);
  changeTab(tab.id, { kept: true });
}

/** A filter with a mistake stays in the bar with its reason, and the rows stay as they are. */
export async function applyFilter(filtered: Filtered, typed: string): Promise<void> {
  const { tab, view, table, store, query } = filtered;
  query.setState({ typed, refusal: undefined });
  try {
    const { columns } = await ask('checkFilter', {
      document: tab.document,
      view: { ...view, selection: undefined },
      where: typed,
    });
    const { choosesColumns, repeats } = query.getState();
    await changeRows(filtered, {
      where: typed.trim(),
      choosesColumns: columns !== undefined,
      repeats: repeats + 1,
    });

    const order = columns?.map((start) => ({ start, count: 1 }));
    if (order || choosesColumns)
      store.setState({ arrangement: order && { order, columnCount: table.columnCount } });
  } catch (error) {
    if (query.getState().typed === typed) query.setState({ refusal: Fault.from(error) });
  }
}

import type { PlotSource } from '../../protocol/plot';
import { attempt } from '../alerts/alerts';
import { ask } from '../engine/connection';
import { positionOf } from '../grid/column-order';
import { gridStores } from '../grid/grid-state';
import { openObject } from '../tabs/navigation';
import { activeTab, changeTab } from '../tabs/tabs';
import type { PlotProps } from './plot';

/** Shows the cell in its grid. `row` is one of the table, unless `isPosition` among the filtered rows. */
export function jumpToCell(
  { id, tab }: PlotProps,
  document: string,
  { view, column }: PlotSource,
  row: number,
  isPosition = false,
): void {
  void attempt(document, async () => {
    // The plot of a group has a tab that stands in for its signal.
    const real = activeTab();
    const isOwn =
      document === tab.document && (view.result !== undefined || view.path === real?.path);
    const place =
      view.selection && isOwn && !isPosition
        ? (await ask('findRow', { document, view, row })).row
        : row;
    const order = isOwn ? gridStores.get(tab.id, id).getState().arrangement?.order : undefined;

    if (!isOwn) {
      changeTab(tab.id, { kept: true });
      openObject({ document, path: view.path });
    }
    const region = `(${place},${(order && positionOf(order, column)) ?? column})`;
    changeTab(activeTab()?.id ?? tab.id, { shows: 'values', plane: view.plane, region });
  });
}

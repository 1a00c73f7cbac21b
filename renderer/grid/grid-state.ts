import type { StoreApi } from 'zustand';

import { TabStores } from '../tabs/tab-stores';
import type { ColumnOrder } from './column-order';
import type { FormatRule } from './formats';
import type { Selection } from './selection';

export interface GridState {
  /** In rows and positions. The fractions add up the small steps of a touchpad. */
  top: number;
  left: number;
  selection: Selection;
  /** The corner of the selection that stays in sight, until the user scrolls away. */
  follow: keyof Selection | undefined;
  /** The user's order, and the number of columns that it was made for. */
  arrangement: { order: ColumnOrder; columnCount: number } | undefined;
  widths: ReadonlyMap<number, number>;
  formats: FormatRule[];
  /** Until the user decides, the pane opens at the first cell that needs it. */
  showDetail: boolean | undefined;
}

export type GridStore = StoreApi<GridState>;

function initialState(): GridState {
  const origin = { row: 0, position: 0 };
  return {
    top: 0,
    left: 0,
    selection: { anchor: origin, head: origin },
    follow: undefined,
    arrangement: undefined,
    widths: new Map(),
    formats: [],
    showDetail: undefined,
  };
}

/** By tab, and by the id of one of its grids. */
export const gridStores = new TabStores(initialState);

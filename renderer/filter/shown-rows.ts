import { create } from 'zustand';

import { refreshed, useActiveSheet, type Sheet } from '../grid/sheet';
import type { Filtered } from './apply-filter';

/** Of a plot, there is no selection. */
export type ShownRows = Filtered & Partial<Pick<Sheet, 'order' | 'selection'>>;

export const usePlottedRows = create<{ rows?: Filtered | undefined }>(() => ({}));

/** The rows in front, in a grid or in a plot. */
export function shownRows(): ShownRows | undefined {
  const { sheet } = useActiveSheet.getState();
  return sheet ? refreshed(sheet) : usePlottedRows.getState().rows;
}

import type { Column } from '../../protocol/column';
import type { View } from '../../protocol/view';
import { ask } from '../engine/connection';
import type { Sheet } from './sheet';

export const MAX_NAMES = 20_000;

/** In the table's own order, also those that have not been on screen. */
export async function columnsOf(document: string, view: View): Promise<Column[]> {
  const spans = { rows: { start: 0, count: 0 }, columns: { start: 0, count: MAX_NAMES } };
  return (await ask('readBlock', { document, view: { ...view, selection: undefined }, ...spans }))
    .columns;
}

export async function columnNames({ tab, view }: Sheet): Promise<string[]> {
  return (await columnsOf(tab.document, view)).map(({ name }) => name);
}

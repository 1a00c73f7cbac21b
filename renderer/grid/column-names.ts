import { ask } from '../engine/connection';
import type { Sheet } from './sheet';

export const MAX_NAMES = 20_000;

/** In the table's own order, also of the columns that have not been on screen. */
export async function columnNames({ tab, view }: Sheet): Promise<string[]> {
  const { columns } = await ask('readBlock', {
    document: tab.document,
    view,
    rows: { start: 0, count: 0 },
    columns: { start: 0, count: MAX_NAMES },
  });
  return columns.map(({ name }) => name);
}

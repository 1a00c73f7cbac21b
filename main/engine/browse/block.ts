import type { Vector } from '../../../protocol/column';
import { Fault } from '../../../protocol/fault';
import { MAX_BLOCK_CELLS, type Params } from '../../../protocol/requests';
import type { Block } from '../../../protocol/view';
import type { Step } from '../document/history';
import { rowsShown, type Shown } from '../query/queries';
import { failedVector } from '../tables/column-table';
import { clip, positionsIn } from '../tables/spans';
import { editedCells } from './edited-cells';

export async function readBlock(
  shown: Shown,
  params: Params<'readBlock'>,
  unsaved: Step[],
): Promise<Block> {
  const table = rowsShown(shown);
  const rows = clip(params.rows, table.description.rowCount);
  const span = clip(params.columns, table.description.columnCount);
  if (Math.max(1, rows.count) * span.count > MAX_BLOCK_CELLS) {
    throw new Fault(`a block may have at most ${MAX_BLOCK_CELLS.toLocaleString('en-US')} cells`);
  }

  const positions = positionsIn(span);
  const vectors: Vector[] =
    rows.count === 0
      ? positions.map(() => ({ values: [] }))
      : await table
          .read(rows, positions)
          .catch((error: unknown) => positions.map(() => failedVector(error)));

  const rowNumbers = await shown.kept?.selection.rows(rows);
  const edited = editedCells(shown.table, params.view, unsaved, {
    rows,
    columns: span,
    rowNumbers,
  });

  return {
    columns: positions.map((position) => table.column(position)),
    vectors,
    edited,
    rowNumbers,
  };
}

import type { ReactNode } from 'react';
import { displayName } from '../../protocol/path';
import { FaultMessage } from '../alerts/fault-message';
import type { Draft } from '../editing/draft';
import { DraftEditor } from '../editing/draft-editor';
import { clamp } from '../scrolling/clamp';
import { HEADER_HEIGHT, ROW_HEIGHT, SCROLLBAR_SIZE } from './metrics';
import type { Sheet } from './sheet';

const MESSAGE_WIDTH = 340;

export function activeCellName({ selection, active }: Sheet): string {
  return `row ${active.rowNumber ?? selection.anchor.row}, column ${displayName(active.header?.name ?? String(active.column))}`;
}

/** A box on a cell, which grows towards the larger side of the grid. */
function boxOn({ size }: Sheet, x: number, offset: number) {
  const top = HEADER_HEIGHT + offset * ROW_HEIGHT;
  const upwards = top > size.height / 2;
  const vertical = upwards ? { bottom: size.height - top - ROW_HEIGHT - 1 } : { top };
  return { upwards, style: { ...vertical, left: x, maxWidth: size.width - x - SCROLLBAR_SIZE } };
}

export function CellEditor({ sheet, draft }: { sheet: Sheet; draft: Draft }): ReactNode {
  const { row, position } = sheet.selection.anchor;
  const { x = 0, width = 0 } = sheet.columns.find((shown) => shown.position === position) ?? {};
  const { upwards, style } = boxOn(sheet, x, row - sheet.rows.top);
  const leftwards = x + MESSAGE_WIDTH > sheet.size.width;

  return (
    <div
      className="cell-editor"
      data-upwards={upwards || undefined}
      data-leftwards={leftwards || undefined}
      style={{ ...style, minWidth: Math.min(width + 1, style.maxWidth) }}
    >
      <DraftEditor
        draft={draft}
        document={sheet.tab.document}
        label={`Edit ${activeCellName(sheet)}`}
      />
    </div>
  );
}

/** Why the first unreadable cell on screen is so, standing on that cell. */
export function BlockFault({ sheet }: { sheet: Sheet }): ReactNode {
  for (const { x, cells } of sheet.columns) {
    const offset = cells.findIndex((cell) => cell?.fault);
    const fault = cells[offset]?.fault;
    if (!fault) continue;

    const { style } = boxOn(sheet, clamp(x, 0, sheet.size.width - MESSAGE_WIDTH), offset);
    return (
      <div className="block-fault" style={style}>
        <FaultMessage fault={fault} document={sheet.tab.document} />
      </div>
    );
  }
  return null;
}

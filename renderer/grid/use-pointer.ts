import { useEffect, useRef, type HTMLAttributes, type MouseEvent, type PointerEvent } from 'react';

import { contextMenus } from '../../protocol/menus';
import { showContextMenu } from '../commands/context-menu';
import { editCell } from './cell-editing';
import { ROW_HEIGHT } from './metrics';
import { moveTo, select } from './movement';
import { isSelected, type Spot } from './selection';
import { refreshed, useActiveSheet, type Sheet } from './sheet';

const AUTOSCROLL_MS = 60;

interface Point {
  x: number;
  y: number;
}

interface Drag {
  anchor: Spot;
  wholeRows: boolean;
  point: Point;
  outside: boolean;
  timer: number;
}

function pointOf({ clientX, clientY, currentTarget }: MouseEvent): Point {
  const { left, top } = currentTarget.getBoundingClientRect();
  return { x: clientX - left, y: clientY - top };
}

/** Beyond an edge, the spot lies beyond the screen too, and following it scrolls. */
function spotAt({ rows, columns, left, size }: Sheet, { x, y }: Point): Spot {
  const position =
    columns.findLast((column) => column.x <= x)?.position ?? columns[0]?.position ?? 0;
  return {
    row: rows.top + Math.floor(y / ROW_HEIGHT),
    position: x < 0 ? left - 1 : position + (x > size.width ? 1 : 0),
  };
}

function extend({ anchor, wholeRows, point, outside }: Drag): void {
  const { sheet } = useActiveSheet.getState();
  if (!sheet) return;

  const spot = spotAt(refreshed(sheet), point);
  const head = wholeRows ? { row: spot.row, position: sheet.last.position } : spot;
  select(sheet, { anchor, head }, outside ? 'head' : undefined);
  if (outside && wholeRows)
    sheet.store.setState({ top: refreshed(sheet).rows.top, follow: undefined });
}

/** Selecting with the pointer, for the element that covers the cells. */
export function usePointer(sheet: Sheet): HTMLAttributes<HTMLDivElement> {
  const drag = useRef<Drag>();

  function release(): void {
    window.clearInterval(drag.current?.timer);
    drag.current = undefined;
  }
  useEffect(() => release, []);

  function onPointerDown(event: PointerEvent): void {
    if (event.button !== 0 || (event.target instanceof Element && event.target.matches('.link')))
      return;

    const point = pointOf(event);
    const wholeRows = point.x < sheet.gutter;
    const spot = { ...spotAt(sheet, point), ...(wholeRows && { position: 0 }) };
    const anchor = event.shiftKey ? sheet.selection.anchor : spot;

    release();
    const timer = window.setInterval(
      () => drag.current?.outside && extend(drag.current),
      AUTOSCROLL_MS,
    );
    drag.current = { anchor, wholeRows, point, outside: false, timer };
    event.currentTarget.setPointerCapture(event.pointerId);
    extend(drag.current);
  }

  function onPointerMove(event: PointerEvent): void {
    if (!drag.current) return;

    const point = pointOf(event);
    const { clientWidth, clientHeight } = event.currentTarget;
    const outside = point.x < 0 || point.y < 0 || point.x > clientWidth || point.y > clientHeight;
    drag.current = { ...drag.current, point, outside };
    if (!outside) extend(drag.current);
  }

  function onContextMenu(event: MouseEvent): void {
    const spot = spotAt(sheet, pointOf(event));
    if (!isSelected(sheet.selection, spot)) moveTo(sheet, spot);
    showContextMenu(event, contextMenus.cell);
  }

  function onDoubleClick(event: MouseEvent): void {
    const point = pointOf(event);
    const onCell = point.x >= sheet.gutter && isSelected(sheet.selection, spotAt(sheet, point));
    if (onCell) void editCell(refreshed(sheet));
  }

  return {
    onPointerDown,
    onPointerMove,
    onLostPointerCapture: release,
    onContextMenu,
    onDoubleClick,
  };
}

import './grid.css';

import { useEffect, useRef, useState, type WheelEvent, type ReactNode } from 'react';

import { displayName } from '../../protocol/path';
import { useDraft } from '../editing/draft';
import { useFocusReturn } from '../editing/use-focus-return';
import { Scrollbar } from '../scrolling/scrollbar';
import { useSize } from '../scrolling/use-size';
import { CellDetail } from './cell-detail';
import { BlockFault, CellEditor } from './cell-overlays';
import { GridCanvas } from './grid-canvas';
import { cellId, GridCells } from './grid-cells';
import { GridKeyboard } from './keyboard';
import { scrollByPixels, scrollTo } from './movement';
import type { SheetSource } from './sheet';
import { useSheet } from './use-sheet';

const GRID_ID = 'grid';
/** An old value is replaced too soon to notice, or else it fades to show that it is old. */
const STALE_GRACE_MS = 120;

type Props = Pick<SheetSource, 'id' | 'tab' | 'view' | 'table' | 'tableRows' | 'query'> & {
  /** What stands in place of no rows. */
  emptyText: string;
};

export function focusGrid(): void {
  document.getElementById(GRID_ID)?.focus({ preventScroll: true });
}

/** For the benchmark, which times the launch with no debugger in the way. */
function markFirstRows(): void {
  if (performance.getEntriesByName('first rows').length === 0)
    requestAnimationFrame(() => setTimeout(() => performance.mark('first rows')));
}

function useAfterGrace(condition: boolean): boolean {
  const [over, setOver] = useState(false);
  useEffect(() => {
    if (!condition) return undefined;

    const timer = setTimeout(() => setOver(true), STALE_GRACE_MS);
    return () => {
      clearTimeout(timer);
      setOver(false);
    };
  }, [condition]);
  return over;
}

export function Grid({ emptyText, ...props }: Props): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const sheet = useSheet({ ...props, size: useSize(frame) });
  const { id, tab, table, rows, columns, frozen } = sheet;

  const [keyboard] = useState(() => new GridKeyboard());
  const draft = useDraft((state) => (state.draft?.owner === id ? state.draft : undefined));
  const fadeStale = useAfterGrace(columns.some(({ cells }) => cells.some((cell) => cell?.stale)));
  useFocusReturn(draft !== undefined, focusGrid);

  const hasValues = sheet.active.cell !== undefined;
  useEffect(() => void (hasValues && markFirstRows()), [hasValues]);

  function onWheel({ deltaX, deltaY, shiftKey }: WheelEvent): void {
    if (Math.abs(deltaX) > Math.abs(deltaY)) scrollByPixels(sheet, deltaX, 0);
    else if (shiftKey) scrollByPixels(sheet, deltaY, 0);
    else scrollByPixels(sheet, 0, deltaY);
  }

  return (
    <>
      <div ref={frame} className="grid" onWheel={onWheel} onKeyDown={keyboard.onKeyDown}>
        <div onFocus={focusGrid}>
          {sheet.size.width > 0 && <GridCanvas sheet={sheet} fadeStale={fadeStale} />}
        </div>
        <div
          id={GRID_ID}
          className="grid-cells"
          role="grid"
          tabIndex={0}
          aria-label={displayName(tab.path)}
          aria-multiselectable
          aria-rowcount={table.rowCount + 1}
          aria-colcount={sheet.last.position + 2}
          aria-activedescendant={cellId(sheet.selection.anchor)}
        >
          <GridCells sheet={sheet} />
        </div>

        {table.rowCount === 0 && <p className="grid-empty hint">{emptyText}</p>}
        <BlockFault sheet={sheet} />
        {draft && <CellEditor sheet={sheet} draft={draft} />}

        <Scrollbar
          orientation="vertical"
          label="Scroll rows"
          controls={GRID_ID}
          position={rows.top}
          max={rows.maxTop}
          page={rows.page}
          onScroll={(top) => scrollTo(sheet, { top: Math.round(top) })}
        />
        <Scrollbar
          orientation="horizontal"
          label="Scroll columns"
          controls={GRID_ID}
          position={sheet.left - frozen}
          max={sheet.maxLeft - frozen}
          page={sheet.last.position + 1 - sheet.maxLeft}
          onScroll={(left) => scrollTo(sheet, { left: frozen + Math.round(left) })}
        />
      </div>
      <CellDetail sheet={sheet} />
    </>
  );
}

import '@glideapps/glide-data-grid/dist/index.css';

import {
  CompactSelection,
  DataEditor,
  GridCellKind,
  type DrawCellCallback,
  type DrawHeaderCallback,
  type GridCell,
  type GridSelection,
  type Item,
  type Theme,
} from '@glideapps/glide-data-grid';
import { memo, useEffect, useMemo, useRef, type ReactNode } from 'react';

import { contextMenus } from '../../protocol/menus';
import { showMenuAt } from '../commands/context-menu';
import { moveColumn, resizeColumn } from './column-actions';
import { typeText } from './column-memory';
import { HEADER_HEIGHT, ROW_HEIGHT } from './metrics';
import { selectAll, selectColumns } from './movement';
import { isNumeric, paintCell, paintHeader, paintRowNumber } from './paint';
import { usePalette, type Palette } from './palette';
import { contains, selectedPositions, selectedRows } from './selection';
import type { Sheet } from './sheet';

const NO_SELECTION: GridSelection = {
  columns: CompactSelection.empty(),
  rows: CompactSelection.empty(),
};

interface Props {
  sheet: Sheet;
  fadeStale: boolean;
}

function glideTheme({
  surface,
  chrome,
  line,
  lineFaint,
  accent,
  selected,
}: Palette): Partial<Theme> {
  return {
    accentColor: accent,
    accentLight: selected,
    bgCell: surface,
    bgHeader: chrome,
    bgHeaderHasFocus: chrome,
    bgHeaderHovered: lineFaint,
    borderColor: line,
    horizontalBorderColor: lineFaint,
    headerBottomBorderColor: line,
  };
}

/**
 * Glide draws the grid, and resizes and drags its columns. It is given one screen only, with the
 * row numbers as its first column: its own scrolling needs an object for every column, and misses
 * its mark once the rows are higher than a browser can scroll.
 */
function Canvas({ sheet, fadeStale }: Props): ReactNode {
  const { columns, rows, selection, size, table } = sheet;
  const palette = usePalette();
  const theme = useMemo(() => glideTheme(palette), [palette]);
  const frame = useRef<HTMLDivElement>(null);

  // The cells that lie over the canvas take the focus in its place.
  const dropTabStop = (): void =>
    frame.current?.querySelector('canvas')?.setAttribute('tabindex', '-1');
  useEffect(dropTabStop);

  const [chosenRows, chosenPositions] = [selectedRows(selection), selectedPositions(selection)];
  const shownAt = (index: number) => columns[index - 1];

  function getCellContent([index, offset]: Item): GridCell {
    const shown = shownAt(index);
    const isIndex = !shown || shown.position < table.indexColumns;
    const plain = isIndex ? palette.chrome : palette.surface;
    const bgCell = shown?.cells[offset]?.edited ? palette.editedFill : plain;
    return {
      kind: GridCellKind.Text,
      data: '',
      displayData: '',
      allowOverlay: false,
      themeOverride: { bgCell },
    };
  }

  const drawCell: DrawCellCallback = ({ ctx, rect, col, row: offset }) => {
    const shown = shownAt(col);
    const cell = shown?.cells[offset];
    const row = rows.top + offset;
    const inRows = contains(chosenRows, row);

    if (!shown)
      return paintRowNumber(
        ctx,
        rect,
        sheet.rowNumbers[offset],
        inRows ? palette.accent : palette.blank,
      );
    if (inRows && contains(chosenPositions, shown.position)) {
      ctx.fillStyle = palette.selected;
      ctx.fillRect(rect.x, rect.y, rect.width, rect.height);
    }
    if (cell)
      paintCell(ctx, rect, cell, {
        palette,
        right: isNumeric(shown.header),
        faded: fadeStale && cell.stale,
      });
  };

  const drawHeader: DrawHeaderCallback = ({ ctx, rect, columnIndex }) => {
    const shown = shownAt(columnIndex);
    if (!shown?.header) return;
    paintHeader(ctx, rect, shown.header, {
      palette,
      selected: contains(chosenPositions, shown.position),
    });
  };

  return (
    <div ref={frame} className="grid-canvas" aria-hidden>
      <DataEditor
        width={size.width}
        height={size.height}
        theme={theme}
        headerHeight={HEADER_HEIGHT}
        rowHeight={ROW_HEIGHT}
        rows={rows.count}
        columns={[
          { id: 'row', title: '', width: sheet.gutter },
          ...columns.map(({ column, width }) => ({ id: String(column), title: '', width })),
        ]}
        minColumnWidth={32}
        maxColumnWidth={Math.max(64, size.width - sheet.gutter)}
        gridSelection={NO_SELECTION}
        onGridSelectionChange={dropTabStop}
        onVisibleRegionChanged={dropTabStop}
        getCellContent={getCellContent}
        drawCell={drawCell}
        drawHeader={drawHeader}
        onColumnResize={(_, width, index) => resizeColumn(sheet, shownAt(index)?.column, width)}
        onColumnMoved={(from, to) =>
          moveColumn(sheet, shownAt(from)?.position ?? -1, shownAt(to)?.position ?? 0)
        }
        onHeaderClicked={(index, { shiftKey, isEdge }) => {
          const shown = shownAt(index);
          if (isEdge) return;
          if (shown) selectColumns(sheet, shown.position, shiftKey);
          else selectAll(sheet);
        }}
        onHeaderContextMenu={(index, { bounds, localEventX, preventDefault }) => {
          const shown = shownAt(index);
          preventDefault();
          if (!shown) return;
          if (!contains(chosenPositions, shown.position))
            selectColumns(sheet, shown.position, false);
          showMenuAt(
            { x: bounds.x + localEventX, y: bounds.y + bounds.height },
            contextMenus.column,
          );
        }}
      />
    </div>
  );
}

/** All that the canvas shows, and that its handlers act on. */
function picture({ sheet, fadeStale }: Props): unknown[] {
  const { state, size, rows, last, table, columns } = sheet;
  const cells = columns.flatMap(({ column, width, header, cells }) => [
    column,
    width,
    header && `${header.name} ${typeText(header)}`,
    ...cells.flatMap((cell) => [cell?.text, cell?.tone, cell?.edited, fadeStale && cell?.stale]),
  ]);
  return [
    state,
    size,
    rows.top,
    last.row,
    last.position,
    table.indexColumns,
    sheet.gutter,
    ...sheet.rowNumbers,
    ...cells,
  ];
}

/** Drawing is most of the cost of a render, and an edit causes several that change nothing here. */
export const GridCanvas = memo(Canvas, (before, after) => {
  const [old, fresh] = [picture(before), picture(after)];
  return old.length === fresh.length && old.every((part, at) => part === fresh[at]);
});

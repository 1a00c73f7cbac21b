import type { ReactNode } from 'react';
import { isReference } from '../../protocol/value';
import { ReferenceLink } from '../values/reference-link';
import type { Cell } from './blocks';
import { ColumnHeader } from './column-header';
import { isSelected, type Spot } from './selection';
import type { Sheet } from './sheet';
import { usePointer } from './use-pointer';

export function cellId({ row, position }: Spot): string {
  return `cell-${row}-${position}`;
}

function description(cell: Cell | undefined): string | undefined {
  if (cell?.edited) return 'edited';
  return cell?.tone === 'blank' ? (cell.value === null ? 'no value' : 'empty text') : undefined;
}

function Content({ document, cell }: { document: string; cell: Cell }) {
  const { value, text } = cell;
  if (!value || !isReference(value)) return text;

  return (
    <ReferenceLink document={document} reference={value} inList>
      {text}
    </ReferenceLink>
  );
}

/**
 * The cells on screen as unseen elements over the canvas. They give screen readers the true row and
 * column numbers, and take the pointer.
 */
export function GridCells({ sheet }: { sheet: Sheet }): ReactNode {
  const { columns, rows, gutter, selection, tab } = sheet;
  const pointer = usePointer(sheet);
  const active = cellId(selection.anchor);

  return (
    <>
      <div className="grid-header" role="row" aria-rowindex={1}>
        <div role="columnheader" aria-label="Row" aria-colindex={1} style={{ width: gutter }} />
        {columns.map((shown, index) => (
          <ColumnHeader key={index} sheet={sheet} shown={shown} />
        ))}
      </div>

      <div className="grid-body" role="rowgroup" {...pointer}>
        {Array.from({ length: rows.count }, (_, offset) => {
          const row = rows.top + offset;
          return (
            <div key={offset} role="row" aria-rowindex={row + 2}>
              <div role="rowheader" aria-colindex={1} style={{ width: gutter }}>
                {sheet.rowNumbers[offset]}
              </div>
              {columns.map(({ position, width, cells }, index) => {
                const cell = cells[offset];
                const id = cellId({ row, position });
                return (
                  <div
                    key={index}
                    id={id}
                    role="gridcell"
                    className={id === active ? 'active-cell' : undefined}
                    style={{ width }}
                    title={cell?.fault?.message}
                    aria-colindex={position + 2}
                    aria-selected={isSelected(selection, { row, position })}
                    aria-busy={!cell || cell.stale}
                    aria-description={description(cell)}
                  >
                    {cell && <Content document={tab.document} cell={cell} />}
                  </div>
                );
              })}
            </div>
          );
        })}
      </div>
    </>
  );
}

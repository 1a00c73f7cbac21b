import { ArrowDown, ArrowUp, ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';

import { contextMenus } from '../../protocol/menus';
import { displayName } from '../../protocol/path';
import { showMenuBelow } from '../commands/context-menu';
import { typeText } from './column-memory';
import { select } from './movement';
import { isNumeric } from './paint';
import type { Sheet, ShownColumn } from './sheet';

/** The button is for the pointer. The keyboard has the same commands in the Query menu. */
export function ColumnHeader({
  sheet,
  shown: { column, position, width, header },
}: {
  sheet: Sheet;
  shown: ShownColumn;
}): ReactNode {
  const { sort } = sheet.query.getState();
  const rank = sort.findIndex((key) => key.column === column);
  const way = rank < 0 ? undefined : sort[rank]?.descending ? 'descending' : 'ascending';
  const Icon = way === undefined ? ChevronDown : way === 'ascending' ? ArrowUp : ArrowDown;
  const spot = { row: sheet.selection.anchor.row, position };

  return (
    <div role="columnheader" aria-colindex={position + 2} aria-sort={way} style={{ width }}>
      {header && `${displayName(header.name)} ${typeText(header)}`}
      {header && (
        <button
          type="button"
          className="header-button"
          title="Sort, filter and count"
          tabIndex={-1}
          aria-hidden
          data-left={isNumeric(header) || undefined}
          data-rank={way && sort.length > 1 ? rank + 1 : undefined}
          onMouseDown={(event) => event.preventDefault()}
          onClick={(event) => {
            select(sheet, { anchor: spot, head: spot });
            showMenuBelow(event, contextMenus.header);
          }}
        >
          <Icon />
        </button>
      )}
    </div>
  );
}

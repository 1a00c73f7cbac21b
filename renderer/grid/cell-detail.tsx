import { X } from 'lucide-react';
import { useEffect, type ReactNode } from 'react';

import { FaultMessage } from '../alerts/fault-message';
import { IconButton } from '../controls/icon-button';
import { Splitter } from '../controls/splitter';
import { useSettings } from '../settings/settings';
import { isNested } from '../values/preview';
import { ValueView } from '../values/value-view';
import { activeCellName } from './cell-overlays';
import { charactersIn } from './metrics';
import type { Sheet } from './sheet';

function needsDetail({ active: { cell, column }, memory }: Sheet): boolean {
  if (!cell?.value) return false;
  if (isNested(cell.value)) return true;

  const isCut = cell.text.length > charactersIn(memory.width(column));
  return typeof cell.value === 'string' && (isCut || cell.value.includes('\n'));
}

export function CellDetail({ sheet }: { sheet: Sheet }): ReactNode {
  const { store, state, tab, active } = sheet;
  const height = useSettings((settings) => settings.detailHeight);
  const opens = state.showDetail === undefined && needsDetail(sheet);

  useEffect(() => {
    if (opens) store.setState({ showDetail: true });
  }, [opens, store]);

  if (!state.showDetail) return null;
  const name = activeCellName(sheet);
  const { value, fault } = active.cell ?? {};

  return (
    <>
      <Splitter pane="detailHeight" />
      <section className="cell-detail" aria-label="Cell detail" style={{ height }}>
        <header>
          <span className="truncated soft">{name}</span>
          <IconButton
            icon={X}
            label="Close the cell detail"
            onClick={() => store.setState({ showDetail: false })}
          />
        </header>
        {fault && <FaultMessage fault={fault} document={tab.document} />}
        {value !== undefined && <ValueView key={name} document={tab.document} value={value} />}
      </section>
    </>
  );
}

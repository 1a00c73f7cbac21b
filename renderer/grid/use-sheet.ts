import { useEffect, useLayoutEffect, useState } from 'react';
import { useStore } from 'zustand';

import type { Block } from '../../protocol/view';
import { useRevision } from '../documents/documents';
import { usePageCache } from '../engine/use-page-cache';
import { changeTab } from '../tabs/tabs';
import { Blocks, BLOCKS_KEPT } from './blocks';
import { ColumnMemory } from './column-memory';
import { gridStores } from './grid-state';
import { jumpTo } from './movement';
import { regionSelection } from './selection';
import { layOutSheet, useActiveSheet, type Sheet, type SheetSource } from './sheet';

/** Rows read beyond the screen, so that a turn of the wheel finds them ready. */
const MARGIN_ROWS = 12;

function readScreen({ blocks, rows, columns, last }: Sheet): void {
  const bottom = rows.top + Math.max(0, rows.count - 1);
  const ranges: [number, number][] = [
    [rows.top, bottom],
    [Math.max(0, rows.top - MARGIN_ROWS), Math.max(0, Math.min(last.row, bottom + MARGIN_ROWS))],
  ];
  blocks.want(
    ranges,
    columns.map(({ column }) => column),
  );
}

function selectRegion(sheet: Sheet): void {
  const { id, region } = sheet.tab;
  if (region === undefined || sheet.size.height === 0) return;

  changeTab(id, { region: undefined });
  const selection = regionSelection(region, sheet.last.position);
  if (selection) jumpTo(sheet, selection);
}

export function useSheet(source: Omit<SheetSource, 'store' | 'blocks' | 'memory'>): Sheet {
  const { id, tab, view, table } = source;
  const store = gridStores.get(tab.id, id);
  const cache = usePageCache<Block>(BLOCKS_KEPT);
  const blocks = new Blocks(cache, tab.document, view, useRevision(tab.document), table.rowCount);
  const [memory] = useState(() => new ColumnMemory());

  const sheet = layOutSheet({ ...source, store, blocks, memory }, useStore(store));

  useLayoutEffect(() => {
    useActiveSheet.setState({ sheet });
    readScreen(sheet);
  });
  useLayoutEffect(() => () => useActiveSheet.setState({ sheet: undefined }), []);
  useEffect(() => selectRegion(sheet));

  return sheet;
}

import { cellValue, valueText } from '../../protocol/cell';
import type { Value } from '../../protocol/value';
import { startDraft } from '../editing/draft';
import { refuseEditing } from '../editing/refusal';
import { ask } from '../engine/connection';
import { attempt } from '../alerts/alerts';
import { changeTab } from '../tabs/tabs';
import { select } from './movement';
import { useActiveSheet, type Sheet } from './sheet';

function textOnScreen({ active: { cell } }: Sheet): string | undefined {
  return cell?.value === undefined || cell.stale ? undefined : valueText(cell.value);
}

export async function readActiveValue({
  tab,
  view,
  selection,
  active,
}: Sheet): Promise<Value | undefined> {
  const { columns, vectors } = await ask('readBlock', {
    document: tab.document,
    view,
    rows: { start: selection.anchor.row, count: 1 },
    columns: { start: active.column, count: 1 },
  });
  return columns[0] && vectors[0] && cellValue(columns[0].type, vectors[0], 0);
}

function openEditor(sheet: Sheet, text: string, original: string | undefined): void {
  const { id, tab, view, selection, active, blocks } = sheet;
  const { anchor } = selection;

  async function submit(typed: string): Promise<void> {
    const place = { document: tab.document, view, row: anchor.row, column: active.column };
    await ask('setCell', { ...place, text: typed });
    changeTab(tab.id, { kept: true });

    // The editor covers the old value until the new one is there to take its place.
    await blocks.cache.idle();
  }

  select(sheet, { anchor, head: anchor }, 'anchor');
  startDraft({ owner: id, text, original, submit });
}

/** Edits the active cell: with `typed` in place of its value, or else from the exact value. */
export function editCell(sheet: Sheet, typed?: string): Promise<void> | undefined {
  const { document } = sheet.tab;
  if (sheet.last.row < 0 || sheet.view.result !== undefined || refuseEditing(document))
    return undefined;

  const known = textOnScreen(sheet);
  if (known !== undefined) {
    openEditor(sheet, typed ?? known, known);
    return undefined;
  }

  return attempt(document, async () => {
    const value = await readActiveValue(sheet);
    const original = value === undefined ? undefined : valueText(value);
    const { sheet: now } = useActiveSheet.getState();
    if (now?.id === sheet.id) openEditor(sheet, typed ?? original ?? '', original);
  });
}

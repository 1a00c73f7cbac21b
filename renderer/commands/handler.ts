import type { DocumentState } from '../../protocol/document';
import { currentDocument } from '../documents/documents';
import { shownRows, type ShownRows } from '../filter/shown-rows';
import { refreshed, useActiveSheet, type Sheet } from '../grid/sheet';
import { objectTab, type Tab } from '../tabs/tabs';

/** What a command would do now, or `undefined` while it does not apply. */
export type Handler = () => { run: () => unknown; checked?: boolean } | undefined;

export function when(applies: () => boolean, run: () => unknown): Handler {
  return () => (applies() ? { run } : undefined);
}

export function always(run: () => unknown): Handler {
  return () => ({ run });
}

export function onDocument(
  run: (document: string) => unknown,
  applies?: (state: DocumentState) => boolean,
): Handler {
  return () => {
    const state = currentDocument();
    return state && (applies?.(state) ?? true) ? { run: () => run(state.id) } : undefined;
  };
}

/** For the tab of an object, or with `activeTab` for `which`, for any. */
export function onTab(
  run: (tab: Tab) => unknown,
  applies?: (tab: Tab) => boolean,
  which = objectTab,
): Handler {
  return () => {
    const tab = which();
    return tab && (applies?.(tab) ?? true) ? { run: () => run(tab) } : undefined;
  };
}

export function onSheet(
  run: (sheet: Sheet) => unknown,
  enabled: (sheet: Sheet) => boolean = ({ table }) => table.rowCount > 0,
  checked?: (sheet: Sheet) => boolean,
): Handler {
  return () => {
    const { sheet: drawn } = useActiveSheet.getState();
    const sheet = drawn && refreshed(drawn);
    return sheet && enabled(sheet)
      ? { run: () => run(sheet), checked: checked?.(sheet) }
      : undefined;
  };
}

export function onRows(
  run: (rows: ShownRows) => unknown,
  enabled: (rows: ShownRows) => boolean = () => true,
): Handler {
  return () => {
    const rows = shownRows();
    return rows && enabled(rows) ? { run: () => run(rows) } : undefined;
  };
}

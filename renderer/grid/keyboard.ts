import type { KeyboardEvent } from 'react';

import { contextMenus } from '../../protocol/menus';
import { isReference } from '../../protocol/value';
import { isMenuKey, showContextMenu } from '../commands/context-menu';
import { cancelDraft, confirmDraft, currentDraft, typeInDraft } from '../editing/draft';
import { isControl } from '../editing/draft-editor';
import { followReference } from '../values/reference-link';
import { editCell } from './cell-editing';
import { moveTo } from './movement';
import type { Spot } from './selection';
import { refreshed, useActiveSheet, type Sheet } from './sheet';

interface Key {
  key: string;
  shift: boolean;
  /** Ctrl or Cmd, but not the Ctrl that Windows reports with AltGr. */
  command: boolean;
  alt: boolean;
}

function character({ key, command }: Key): string | undefined {
  return [...key].length === 1 && !command ? key : undefined;
}

function destination(
  { key, shift, command }: Key,
  { selection, last, rows }: Sheet,
): Spot | undefined {
  const { row, position } = shift ? selection.head : selection.anchor;
  return new Map([
    ['ArrowUp', { row: command ? 0 : row - 1, position }],
    ['ArrowDown', { row: command ? last.row : row + 1, position }],
    ['ArrowLeft', { row, position: command ? 0 : position - 1 }],
    ['ArrowRight', { row, position: command ? last.position : position + 1 }],
    ['PageUp', { row: row - rows.page, position }],
    ['PageDown', { row: row + rows.page, position }],
    ['Home', { row: command ? 0 : row, position: 0 }],
    ['End', { row: command ? last.row : row, position: last.position }],
  ]).get(key);
}

/**
 * The keys of one grid. An edit takes the engine a moment, and someone typing down a column does
 * not wait for it: keys that come meanwhile are held, and played afterwards unless it was refused.
 */
export class GridKeyboard {
  private held: Key[] | undefined;

  readonly onKeyDown = (event: KeyboardEvent): void => {
    if (event.nativeEvent.isComposing || isControl(event.target)) return;
    if (isMenuKey(event) && !currentDraft()) return showContextMenu(event, contextMenus.cell);

    const { key, shiftKey: shift, altKey: alt } = event;
    const pressed = { key, shift, alt, command: event.metaKey || (event.ctrlKey && !alt) };
    if (this.press(pressed, false)) event.preventDefault();
  };

  /** Tells whether the key was used up. A replayed key has no text box to act for it. */
  private press(key: Key, replayed: boolean): boolean {
    if (this.held) return this.held.push(key) > 0;

    const { sheet } = useActiveSheet.getState();
    if (!sheet) return false;

    const draft = currentDraft();
    if (draft?.confirming) {
      this.holdDuring(draft.confirming, [key]);
      return true;
    }
    if (draft?.owner !== sheet.id) return this.pressInGrid(key, refreshed(sheet));

    if (replayed && key.key === 'Backspace') typeInDraft([...draft.text].slice(0, -1).join(''));
    else if (replayed && character(key)) typeInDraft(draft.text + key.key);
    return this.pressInEditor(key, refreshed(sheet));
  }

  private pressInGrid(key: Key, sheet: Sheet): boolean {
    const next = key.alt ? undefined : destination(key, sheet);
    const value = sheet.active.cell?.value;

    if (next) moveTo(sheet, next, key.shift);
    else if (key.key === 'Escape') moveTo(sheet, sheet.selection.anchor);
    else if (key.key === 'Enter' && value && isReference(value))
      followReference(sheet.tab.document, value);
    else if (key.key === 'Enter') this.edit(sheet);
    else if (['Backspace', 'Delete'].includes(key.key) && !key.command) this.edit(sheet, '');
    else if (character(key) && !(key.alt && /^[a-z]$/i.test(key.key))) this.edit(sheet, key.key);
    else return false;
    return true;
  }

  private edit(sheet: Sheet, typed?: string): void {
    const opening = editCell(sheet, typed);
    if (opening) this.holdDuring(opening.then(() => currentDraft() !== undefined));
  }

  private pressInEditor({ key, shift }: Key, sheet: Sheet): boolean {
    if (key === 'Escape') {
      cancelDraft();
      return true;
    }
    if (key !== 'Tab' && (key !== 'Enter' || shift)) return false;

    // After a refusal, Tab leads to the buttons beside the reason.
    if (key === 'Tab' && currentDraft()?.fault) return false;

    const { row, position } = sheet.selection.anchor;
    const next =
      key === 'Enter' ? { row: row + 1, position } : { row, position: position + (shift ? -1 : 1) };
    const moved = confirmDraft().then((confirmed) => {
      if (confirmed) moveTo(sheet, next);
      return confirmed;
    });
    this.holdDuring(moved);
    return true;
  }

  private holdDuring(work: Promise<boolean>, held: Key[] = []): void {
    this.held = held;
    void work.then((succeeded) => {
      this.held = undefined;
      if (succeeded) for (const key of held) this.press(key, true);
    });
  }
}
